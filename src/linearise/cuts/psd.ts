/**
 * (a₀ + a·x)² ≥ 0. The matrix [1 yᵀ; y Y] of y = x/u and its products is positive semidefinite at every true point, so
 * each eigenvector with a negative eigenvalue gives a violated cut.
 */
import { EigenvalueDecomposition } from "ml-matrix";
import type { BoundedVariable, CutContext, CutFamily, Point } from "../cut-family.js";
import { factor, product, type Cut } from "../factor.js";

export const tune = { block: 40, support: 40, per: 4, drop: 0.02, conv: 0.6, ...JSON.parse(process.env.T ?? "{}") };
const NEGATIVE = -1e-5;

/** Groups of neighbours that together hold every variable, each grown from a variable that no group has yet. */
function blocks({ variables, partners }: CutContext, point: Point): BoundedVariable[][] {
  const covered = new Set<BoundedVariable>();
  const found: BoundedVariable[][] = [];
  for (const first of variables) {
    if (covered.has(first)) continue;
    const block = new Set([first]);
    for (const member of block)
      for (const next of point.neighbours(member))
        if (block.size < tune.block && !block.has(next) && partners([...block]).includes(next)) block.add(next);
    block.forEach((member) => covered.add(member));
    found.push([...block]);
  }
  return found;
}

function negativeEigenvectors(block: BoundedVariable[], point: Point): number[][] {
  const y = block.map(({ atom, upper }) => point.value(atom) / upper);
  const rows = block.map((a, k) => [y[k], ...block.map((b) => point.product(a.atom, b.atom) / (a.upper * b.upper))]);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition([[1, ...y], ...rows], {
    assumeSymmetric: true,
  });
  return realEigenvalues.flatMap((value, k) => (value < NEGATIVE ? [eigenvectorMatrix.getColumn(k)] : []));
}

function squareOf(block: BoundedVariable[], [constant, ...weights]: number[]): Cut {
  const used = [...block.keys()].filter((k) => Math.abs(weights[k]) > 1e-3);
  const sum = factor(
    constant,
    used.map((k) => block[k].atom),
    used.map((k) => weights[k] / block[k].upper),
  );
  return product(sum, sum);
}

/** The objective's convex directions v, each as v·y − v·ȳ. None unless it is mostly convex on the block. */
function convexDirections(block: BoundedVariable[], { coefficient }: CutContext, point: Point): number[][] {
  const rows = block.map((a) => block.map((b) => (coefficient(a, b) * a.upper * b.upper) / (a === b ? 1 : 2)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  const total = (values: number[]): number => values.reduce((sum, value) => sum + Math.abs(value), 0);
  if (total(realEigenvalues.filter((value) => value > 0)) <= tune.conv * total(realEigenvalues)) return [];
  return realEigenvalues.flatMap((value, k) => {
    const v = eigenvectorMatrix.getColumn(k);
    const here = block.reduce((sum, { atom, upper }, i) => sum + (v[i] * point.value(atom)) / upper, 0);
    return value > 0 ? [[-here, ...v]] : [];
  });
}

export const psd: CutFamily = {
  name: "psd",
  description: "(a0 + a.x)^2 >= 0, from negative eigenvectors of the matrix of products (always separated)",
  strategies: ["H", "FH", "lifted"],
  inAll: ["lifted"],
  endless: true,
  *separate(context, point) {
    for (const block of blocks(context, point)) {
      if (point.expired()) return;
      for (const vector of convexDirections(block, context, point)) yield squareOf(block, vector);
      for (const vector of negativeEigenvectors(block, point).slice(0, tune.per)) {
        const weight = (x: BoundedVariable): number => Math.abs(vector[1 + block.indexOf(x)]);
        const support = block
          .filter((x) => weight(x) > tune.drop)
          .sort((a, b) => weight(b) - weight(a))
          .slice(0, tune.support);
        const [best] = negativeEigenvectors(support, point);
        if (best) yield squareOf(support, best);
      }
    }
  },
};
