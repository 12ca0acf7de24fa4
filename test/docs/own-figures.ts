/** The findings' passages on our own algorithms. */
import {
  cell,
  distinct,
  isSolved,
  job,
  meanSeconds,
  secondsOf,
  short,
  solved,
  study,
  tableRow,
  timeEntry,
  where,
} from "./study-rows.js";

const [unseen, forty, harder, applications, nice, ingredients, ablation] = [
  "unseen",
  "public",
  "harder",
  "applications",
  "qplib-nice",
  "ingredients",
  "ablation",
].map(study);

const overScip = (rows) => short(meanSeconds(cell(rows, "direct"), 1) / meanSeconds(cell(rows, "auto"), 1));
const proves = (rows, name) => solved(cell(rows, name));

function againstScip() {
  const row = (title, rows) => {
    const rival =
      cell(rows, "direct").length > 0 ? [timeEntry(cell(rows, "direct"), 1), overScip(rows)] : ["not run", "–"];
    return tableRow(title, distinct(rows, "instance").length, timeEntry(cell(rows, "auto"), 1), ...rival);
  };
  const raced = [...unseen, ...forty, ...applications];
  const slower = cell(raced, "auto").filter(
    (own) => secondsOf(own) > secondsOf(job(raced, "direct", own.instance)) + 0.5,
  );
  const proofs = cell(forty, "auto").filter(isSolved);
  const by = (branching) => where(proofs, { branching }).length;
  const open = (rows) => cell(rows, "auto").filter((own) => !isSolved(own));
  const names = (rows) => rows.map(({ instance }) => instance).join(", ");
  return [
    row("Drawn from the named sets", unseen),
    row("Those of the ablation", ablation),
    row("The public forty", forty),
    row("Products in constraints", where(applications, { class: "constraints" })),
    row("Convex, with continuous variables", where(applications, { class: "convex-mixed" })),
    row("Harder ones of the forty's kinds", harder),
    row("QPLIB's nice instances", nice),
    `Of its ${proofs.length} proofs on the forty, ${by("none")} end at the root, ${by("own")} in our own branch and bound, and ${by("solver")} in HiGHS`,
    `SCIP is faster by over half a second on ${names(slower)}`,
    `leaves open ${names(open([...raced, ...harder]))}`,
    `no feasible point on ${names(where(nice, { objective: "" }))}`,
  ];
}

function lead() {
  const steps = {
    None: "none",
    "The shared start": "shared-start",
    "And rounding": "shared-start round-bounds",
    "And tuning": "shared-start round-bounds tuning",
    "And shrinking": "shared-start shrink round-bounds tuning",
  };
  const rowsOf = (name, aids) => where(cell(ingredients, name), { aids });
  const time = (name, aids) => meanSeconds(rowsOf(name, aids), 0.1);
  const all = steps["And shrinking"];
  const withOurCuts = rowsOf("H/all+box-triangle+odd-cycle+tangent+psd", "none");
  return [
    `On ${distinct(ingredients, "instance").length} generated instances`,
    ...Object.entries(steps).map(([title, aids]) =>
      tableRow(title, ...["H/all", "lifted"].map((name) => timeEntry(rowsOf(name, aids), 0.1))),
    ),
    `is ${short(time("H/all", "none") / time("lifted", all))} times faster than H/all without them`,
    `a factor of ${short(time("H/all", "none") / time("lifted", "none"))} from the formulation, and ${short(time("lifted", "none") / time("lifted", all))} from the aids`,
    `H takes ${timeEntry(withOurCuts, 0.1)} without aids`,
  ];
}

export const OWN_FINDINGS = [...againstScip(), ...lead()];

export const OWN_HEADLINES = [
  `On ${distinct(unseen, "instance").length} public instances that no tuning saw, at 30 s each, it proves ${proves(unseen, "auto")} and SCIP 10 proves ${proves(unseen, "direct")}, and it is ${overScip(unseen)} times faster`,
  `Of QPLIB's ${distinct(nice, "instance").length} nice instances it proves ${proves(nice, "auto")}`,
];

/** From Mittelmann's table, in which an unsolved instance has its limit after ">", and one that was not run is empty. */
export function besidePublished(published) {
  const isProven = (entry, limit = Infinity) => /^\d/.test(entry) && Number(entry) <= limit;
  const ours = (instance) => isSolved(job(nice, "auto", instance));
  return [
    ["SCIP 10", "scip"],
    ["COPT 8", "copt"],
    ["Gurobi 11", "gurobi"],
    ["QuBowl", "qubowl"],
  ].map(([title, column]) => {
    const tried = published.filter((entry) => entry[column] !== "");
    const count = (test) => tried.filter(test).length;
    return tableRow(
      title,
      tried.length,
      count((entry) => isProven(entry[column])),
      count((entry) => isProven(entry[column], 30)),
      count((entry) => ours(entry.instance)),
      count((entry) => isProven(entry[column]) && !ours(entry.instance)),
    );
  });
}
