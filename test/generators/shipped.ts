/** How each file in instances/ was made: family, knobs and seed. instances/README.md has the same table. */
export const SHIPPED = {
  "small-integer": ["integer", { integers: 5, rows: 2, upper: 6 }, 1],
  "small-equality": ["equality", { integers: 5, upper: 5 }, 1],
  "small-mixed": ["mixed", { integers: 4, continuous: 2, rows: 2, upper: { min: 4, max: 7 } }, 1],
  "small-bilinear": ["bilinear", { integers: 4, continuous: 2, rows: 2, upper: 5 }, 4],
  "small-convex": ["integer", { integers: 4, upper: 4, convexity: 1 }, 2],
  "small-knapsack": ["quadratic-knapsack", { integers: 10, density: 0.75 }, 1],
};
