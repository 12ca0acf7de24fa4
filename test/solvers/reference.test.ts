/** The native solvers on real linearisations, whose big-M rows and restarts the conformance models lack. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { readProblem, solve } from "../../src/index.js";
import { lacks, ROOT } from "../support/environment.js";

const read = (file) => readFileSync(join(ROOT, "test/fixtures/reference", file), "utf8");
const [optima, bounds] = ["optima.csv", "bounds.csv"].map((file) => parse(read(file), { columns: true }));

for (const solver of ["cbc", "scip"])
  describe.skipIf(lacks(solver))(`${solver} (needs ${solver} on PATH)`, () => {
    const cells = ["integer", "mixed-sparse", "shifted-max"].flatMap((name) => ["G", "H", "FH"].map((s) => [name, s]));
    test.each(cells)("has the bound and the optimum of %s with %s", async (instance, strategy) => {
      const { optimum } = optima.find((row) => row.instance === instance);
      const bound = bounds.find((row) => row.instance === instance && row.strategy === strategy && row.cuts === "none");
      const outcome = await solve(readProblem(read(`${instance}.qplib`), `${instance}.qplib`), { strategy, solver });
      expect(outcome.status).toBe("optimal");
      expect(outcome.objective / optimum).toBeCloseTo(1, 6);
      expect(outcome.lpBound / bound.lp_bound).toBeCloseTo(1, 6);
    });
  });
