/** The findings' passages on the paper's models in a solver's search. */
import { median } from "../report/recount.js";
import {
  cell,
  distinct,
  job,
  meanSeconds,
  medianGap,
  PAPER,
  short,
  signTest,
  solved,
  study,
  tableRow,
  timeEntry,
  where,
} from "./study-rows.js";

const [search, root] = ["search", "root"].map((name) => where(study(name), { strategy: ["G", "H", "FH"] }));
const bits = study("bits");
const SOLVERS = { HiGHS: "highs", SCIP: "scip" };

/** The instances on which one cell is a tenth faster over the seeds, and those on which the other is. */
function contest(rows, name, other) {
  const ratios = distinct(rows, "instance").map((instance) => {
    const [own, others] = [name, other].map((each) => meanSeconds(where(cell(rows, each), { instance }), 1));
    return others / own;
  });
  const [wins, losses] = [
    ratios.filter((ratio) => ratio > 1.1).length,
    ratios.filter((ratio) => ratio < 1 / 1.1).length,
  ];
  const p = signTest(wins, losses);
  return `${wins}:${losses} (${p < 0.001 ? "<0.001" : p.toPrecision(1)})`;
}

function times() {
  const bySolver = Object.entries(SOLVERS).map(([title, solver]) => [title, where(search, { solver })]);
  const row = (title, rows) => tableRow(title, ...PAPER.map((name) => timeEntry(cell(rows, name), 1)));
  const spreads = bySolver.flatMap(([, rows]) =>
    PAPER.map((name) => {
      const means = distinct(rows, "seed").map((seed) => meanSeconds(where(cell(rows, name), { seed }), 1));
      return 100 * (Math.max(...means) / Math.min(...means) - 1);
    }),
  );
  const sizesOf = (rows) =>
    [...new Set(rows.map((one) => one.integers - one.binaries))].toSorted((a, b) => a - b).join("–");
  return [
    `Each of ${distinct(search, "instance").length} instances ran with three solver seeds`,
    `${short((100 * solved(search)) / search.length)}% of the jobs finish, not counting ${where(search, { status: "wrong", solver: "scip" }).length} in which SCIP proved a`,
    ...bySolver.map(([title, rows]) => row(`${title}, ${cell(rows, "G/none").length} jobs`, rows)),
    ...distinct(search, "class").map((kind) => {
      const rows = where(search, { class: kind });
      return tableRow(`${kind} ${sizesOf(rows)}`, ...PAPER.map((name) => meanSeconds(cell(rows, name), 1).toFixed(1)));
    }),
    `by at most ${short(Math.max(...spreads))}%`,
    ...[
      ["G/none", "H/none"],
      ["G/none", "H/all"],
      ["H/none", "H/all"],
      ["H/all", "FH/all"],
    ].map(([name, other]) =>
      tableRow(`${name} against ${other}`, ...bySolver.map(([, rows]) => contest(rows, name, other))),
    ),
  ];
}

function gapsLeft() {
  const [glover, withCuts] = ["G/none", "H/all"].map((name) => where(cell(search, name), { status: "time_limit" }));
  const twinIn = (rows, { instance, solver, seed }) => where(rows, { instance, solver, seed })[0];
  const open = glover.map((one) => [one, twinIn(withCuts, one)]).filter((pair) => pair.every((one) => one?.dual_gap));
  const gap = (side) => short(median(open.map((pair) => 100 * pair[side].dual_gap)));
  return [
    `In the ${open.length} runs that neither finishes, H/all leaves a median gap of ${gap(1)}% and G/none ${gap(0)}%`,
  ];
}

function afterRoot() {
  const row = (title, rows, column) => tableRow(title, ...PAPER.map((name) => medianGap(rows, name, column)));
  const others = where(root, { cuts: "none" });
  const lpGap = (instance) => Number(job(root, "H/all", instance).root_gap);
  const stopped = where(root, { status: "time_limit" });
  return [
    `on ${distinct(root, "instance").length} instances of 20 integers`,
    row("The LP", where(root, { solver: "highs" }), "root_gap"),
    ...Object.entries(SOLVERS).map(([title, solver]) =>
      row(`After ${title}'s root`, where(root, { solver }), "dual_gap"),
    ),
    `is stronger than ${others.filter((one) => one.dual_gap > lpGap(one.instance)).length} of the ${others.length} finished roots without cuts`,
    `${distinct(stopped, "strategy")}/${distinct(stopped, "cuts")} includes ${stopped.length} roots stopped at ${stopped[0].time_limit} s`,
  ];
}

function bases() {
  const time = (name, upper) => timeEntry(where(cell(bits, name), { class: `u${upper}` }), 0.1);
  const row = (upper) => tableRow(upper, ...["unary", "base4", "H/none", "G/none"].map((name) => time(name, upper)));
  return [10, 30, 100, 1000].map(row);
}

export const SEARCH_FINDINGS = [times, afterRoot, bases, gapsLeft].flatMap((part) => part());
