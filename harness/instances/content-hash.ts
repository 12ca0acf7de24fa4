/** Hashes of what an instance says, so that line ends, comments and compression do not count, but a way of reading does. */
import { createHash } from "node:crypto";
import type { Problem, Terms } from "../../src/index.js";

export function hashText(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

export function hashProblem({ sense, variables, objective, constraints }: Problem): string {
  const hash = createHash("sha256").update(`${sense} ${objective.constant}\n`);
  const addTerms = ({ linear, quadratic }: Terms): void => {
    hash.update(linear.map((term) => `${term.variable} ${term.coefficient}`).join() + "\n");
    hash.update(quadratic.map((term) => `${term.first} ${term.second} ${term.coefficient}`).join() + "\n");
  };
  for (const { name, lower, upper, integer } of variables)
    hash.update(`${JSON.stringify(name)} ${lower} ${upper} ${integer}\n`);
  addTerms(objective);
  for (const row of constraints) {
    hash.update(`${row.lower} ${row.upper}\n`);
    addTerms(row);
  }
  return hash.digest("hex").slice(0, 16);
}
