import fc from "fast-check";
import { expect, test } from "vitest";
import { readProblem } from "../../src/index.js";
import { AWKWARD_NAMES, written } from "./models.js";

const magnitude = fc.oneof(
  fc.integer({ min: 1, max: 9 }),
  fc.double({ min: 1e-300, max: 1e19, noNaN: true }),
  fc.integer({ min: 1, max: 999 }).map((n) => n / 70),
);
const nonzero = fc.tuple(magnitude, fc.boolean()).map(([value, negative]) => (negative ? -value : value));
const number = fc.oneof(nonzero, fc.constant(0));
const interval = (value) =>
  fc.oneof(
    fc.record(
      { lower: fc.oneof(value, fc.constant(-Infinity)), upper: fc.oneof(value, fc.constant(Infinity)) },
      { noNullPrototype: true },
    ),
    value.map((both) => ({ lower: both, upper: both })),
  );

/** Problems with merged terms in order, as the readers give them, and no objective variable to fold. */
function problems(name) {
  const column = fc.oneof(
    interval(number).map((bounds) => ({ ...bounds, integer: false })),
    interval(fc.integer({ min: -3, max: 3 })).map((bounds) => ({ ...bounds, integer: true })),
    fc.constant({ lower: 0, upper: 1, integer: true }),
  );
  return fc.array(fc.tuple(name, column), { minLength: 1, maxLength: 6 }).chain((columns) => {
    const indices = [...columns.keys()];
    const some = (keys) =>
      fc
        .subarray(keys)
        .chain((chosen) => fc.tuple(...chosen.map((key) => nonzero.map((coefficient) => ({ ...key, coefficient })))));
    const linear = some(indices.map((variable) => ({ variable })));
    const quadratic = some(indices.flatMap((first) => indices.slice(first).map((second) => ({ first, second }))));
    const row = fc.tuple(name, interval(number), linear, fc.oneof(fc.constant([]), quadratic));
    return fc
      .tuple(fc.constantFrom("min", "max"), number, linear, quadratic, fc.array(row, { maxLength: 5 }))
      .map(([sense, constant, linear, quadratic, rows]) => ({
        name: "t",
        sense,
        variables: columns.map(([name, rest], j) => ({ name: name ?? `v${j}`, ...rest })),
        objective: { constant, linear, quadratic },
        constraints: rows.map(([name, sides, linear, quadratic], i) => ({
          name: name ?? `r${i}`,
          ...sides,
          linear,
          quadratic,
        })),
      }))
      .filter(({ constraints }) => {
        const defines = (row) =>
          row.linear.some(
            ({ variable }) =>
              !columns[variable][1].integer &&
              !row.quadratic.some((term) => term.first === variable || term.second === variable),
          );
        return !constraints.some((row) => row.quadratic.length > 0 && defines(row));
      });
  });
}

/** What LP and MPS must keep: the constant may become a fixed column, and a row may become its two sides. */
function meaning({ sense, variables, objective, constraints }, columnCount) {
  const extra = objective.linear.find((term) => term.variable === columnCount);
  if (extra) expect(variables.slice(columnCount)).toMatchObject([{ lower: 1, upper: 1 }]);
  return {
    sense,
    variables: variables.slice(0, extra ? columnCount : undefined).map(({ name: _, ...rest }) => rest),
    objective: {
      ...objective,
      constant: objective.constant + (extra?.coefficient ?? 0),
      linear: objective.linear.filter((term) => term !== extra),
    },
    sides: constraints
      .flatMap(({ lower, upper, linear, quadratic }) => [
        { side: lower, relation: ">=", linear, quadratic },
        { side: upper, relation: "<=", linear, quadratic },
      ])
      .filter(
        ({ side, relation, linear, quadratic }) =>
          Number.isFinite(side) && !(side === 0 && relation === ">=" && linear.length + quadratic.length === 0),
      ),
  };
}

const SETTINGS = { seed: 2018, numRuns: 300 };
const namesOf = (items) => items.map(({ name }) => name);
const plainProblems = problems(fc.constant(undefined));

test(".qplib gives back the very same problem", () => {
  fc.assert(
    fc.property(plainProblems, (problem) => {
      expect(readProblem(written(problem, "qplib"), "t.qplib")).toEqual(problem);
    }),
    SETTINGS,
  );
});

test.each(["lp", "mps"])(".%s gives back every number exactly, plain names, and no warning", (format) => {
  const property = fc.property(plainProblems, (problem) => {
    const count = problem.variables.length;
    const warn = (message) => expect(message).toMatch(/infeasible/);
    const back = readProblem(written(problem, format), `t.${format}`, { warn });
    expect(meaning(back, count)).toEqual(meaning(problem, count));
    expect(namesOf(back.variables).slice(0, count)).toEqual(namesOf(problem.variables));
  });
  fc.assert(property, SETTINGS);
});

test.each(["lp", "mps", "qplib"])(".%s survives awkward and repeated names", (format) => {
  const name = fc.oneof(fc.constantFrom(...AWKWARD_NAMES), fc.string({ unit: "binary", maxLength: 3 }));
  const property = fc.property(problems(name), (problem) => {
    const count = problem.variables.length;
    const back = readProblem(Buffer.from(written(problem, format)), `t.${format}`);
    expect(meaning(back, count)).toEqual(meaning(problem, count));
    expect(new Set(namesOf(back.constraints)).size).toBe(back.constraints.length);
  });
  fc.assert(property, SETTINGS);
});

test.each(["lp", "mps", "qplib"])(".%s adds up repeated terms", (format) => {
  const variables = ["a", "b"].map((name) => ({ name, lower: 0, upper: 1, integer: true }));
  const linear = [1, 2].map((coefficient) => ({ variable: 1, coefficient }));
  const quadratic = [0, 1].map((first) => ({ first, second: 1 - first, coefficient: 2 }));
  const problem = {
    name: "t",
    sense: "min",
    variables,
    objective: { constant: 0, linear, quadratic },
    constraints: [],
  };
  expect(readProblem(written(problem, format), `t.${format}`).objective).toEqual({
    constant: 0,
    linear: [{ variable: 1, coefficient: 3 }],
    quadratic: [{ first: 0, second: 1, coefficient: 4 }],
  });
});
