/** P(Z > z) for a standard normal Z, to about twelve digits however far out. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  if (z < 3) {
    // Φ(z) − 1/2 = φ(z) (z + z³/3 + z⁵/(3·5) + …)
    let sum = 0;
    for (let term = z, odd = 3; sum + term > sum; term *= (z * z) / odd, odd += 2) sum += term;
    return 0.5 - density * sum;
  }
  // Laplace's continued fraction, φ(z) / (z + 1/(z + 2/(z + …)))
  let fraction = z;
  for (let depth = 100; depth > 0; depth--) fraction = z + depth / fraction;
  return density / fraction;
}
