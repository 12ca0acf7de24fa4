export { createRandom, type Random } from "../random.js";
export type { Generator, Knob } from "./generator.js";
export { generate, generatedClass, listGenerators, registerGenerator } from "./registry.js";
