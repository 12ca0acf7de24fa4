/** Pure functions, which the browser page shares. */
export { mean, median } from "./averages.js";
export { bootstrapInterval } from "./bootstrap.js";
export { holm } from "./holm.js";
export { rankSumTest } from "./rank-sum.js";
export { shiftedGeometricMean } from "./shifted-geometric-mean.js";
export { wilcoxonSignedRank } from "./wilcoxon.js";
