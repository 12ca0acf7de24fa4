/** Strategy lifted against enumeration on a thousand tiny instances. */
import { boundPasses, solve, valuesAgree } from "../src/index.js";
import { enumeratedOptimum } from "./enumeration.js";
import { judge } from "./figures.js";
import { tinyProblem } from "./tiny-problems.js";

const COUNT = 1000;
/** The tests take the seeds below this. */
const FIRST_SEED = 1000;

export async function agreementBenchmark(): Promise<boolean> {
  let [agreed, infeasible] = [0, 0];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
    const problem = tinyProblem(seed, { integers: 5, range: 9, continuous: 2 });
    const optimum = enumeratedOptimum(problem);
    const { status, objective = NaN, lpBound = NaN, message = "" } = await solve(problem);
    const agrees =
      optimum === undefined
        ? status === "infeasible"
        : status === "optimal" && valuesAgree(objective, optimum) && !boundPasses(problem.sense, lpBound, optimum);
    if (!agrees) console.log(`seed ${seed}: ${status} ${objective} ${message}, but enumeration gives ${optimum}`);
    agreed += Number(agrees);
    infeasible += Number(optimum === undefined);
  }
  return judge(
    "lifted agrees with enumeration",
    `${agreed}, of which ${infeasible} infeasible`,
    `${COUNT}`,
    agreed === COUNT,
  );
}
