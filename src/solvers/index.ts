export * from "./solver.js";
export { findSolver, listSolvers, loadSolver, registerSolver } from "./registry.js";
