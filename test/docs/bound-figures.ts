/** The findings' passages on the root bounds of the paper's models. */
import { mean, median } from "../report/recount.js";
import { cell, distinct, label, medianGap, PAPER, percents, short, study, tableRow, where } from "./study-rows.js";

const [ablation, sizes, qplib, sets] = ["ablation", "sizes", "qplib-bounds", "sets-bounds"].map((name) =>
  where(study(name), { stage: "bound" }),
);

const ofUpper = (rows, upper) => rows.filter(({ instance }) => instance.includes(`-u${upper}-`));

/** The two cells' rows, for each instance. */
function pairs(rows, name, other) {
  const others = new Map(cell(rows, other).map((row) => [row.instance, row]));
  return cell(rows, name).map((row) => [row, others.get(row.instance)]);
}

/** A settled bound may be short of its LP's value by 1e-4 of itself, so a smaller lead is none. */
function isStronger([row, other]) {
  const lead = (row.sense === "min" ? 1 : -1) * (parseFloat(row.lp_bound) - parseFloat(other.lp_bound));
  return lead > 1e-6 + 2e-4 * Math.max(Math.abs(row.lp_bound), Math.abs(other.lp_bound), Math.abs(row.reference));
}

const isSettled = (pair) => pair.every((one) => one.lp_settled === "yes");
const beats = (rows, name, other) => pairs(rows, name, other).filter(isStronger).length;

function kinds() {
  const row = (title, rows) => tableRow(title, ...PAPER.map((name) => medianGap(rows, name)));
  const leads = pairs(ablation, "H/all", "FH/all").map(([h, fh]) => 100 * (h.root_gap - fh.root_gap));
  const seconds = (name) => median(cell(ablation, name).map((one) => Number(one.total_seconds))).toFixed(2);
  return [
    `Of ${distinct(ablation, "instance").length} instances of 20 to 40 general integers, it beats G/all on ${beats(ablation, "H/all", "G/all")}, H/none on ${beats(ablation, "H/all", "H/none")} and FH/none on ${beats(ablation, "H/all", "FH/none")}`,
    `FH/all is stronger still on ${beats(ablation, "FH/all", "H/all")}, but by at most ${short(Math.max(...leads))} points of gap`,
    `median gap of ${medianGap(where(ablation, { class: "dense" }), "H/all")}% on the dense ones, but ${medianGap(where(ablation, { class: "sparse" }), "H/all")}% on the sparse`,
    ...distinct(ablation, "class").flatMap((kind) => {
      const rows = where(ablation, { class: kind });
      return kind === "trim-loss"
        ? [row(kind, rows)]
        : [15, 16].map((upper) => row(`${kind}, ${upper}`, ofUpper(rows, upper)));
    }),
    tableRow("Median seconds", ...PAPER.map(seconds)),
  ];
}

function families() {
  const closed = (rows, strategy, cuts) => mean(percents(where(rows, { strategy, cuts }), "gap_closed"));
  const lost = (rows, strategy, family) =>
    Math.abs(closed(rows, strategy, "all") - closed(rows, strategy, `all-minus-${family}`));
  const entry = (family, strategy, upper) => {
    const rows = ofUpper(ablation, upper);
    const alone = closed(rows, strategy, family);
    const figures = [Math.abs(alone), lost(rows, strategy, family)].map(short).join(" / ");
    return Number.isNaN(alone) || (upper === 15 && family.includes("cover")) ? "–" : figures;
  };
  const names = distinct(ablation, "cuts").flatMap((cuts) => /^all-minus-(.*)/.exec(cuts)?.[1] ?? []);
  const main = ["rlt", "square", "cover-integer", "symmetry"];
  const minorLosses = names
    .filter((family) => !main.includes(family))
    .flatMap((family) =>
      ["H", "FH"].flatMap((strategy) => [15, 16].map((upper) => lost(ofUpper(ablation, upper), strategy, family))),
    );
  const mostMissed = (kind) => {
    const rows = where(ablation, { class: kind, strategy: "H" });
    return names
      .filter((family) => family !== "cover-cover")
      .toSorted((a, b) => lost(rows, "H", b) - lost(rows, "H", a))[0];
  };
  const kindsOf = (family) =>
    distinct(ablation, "class")
      .filter((kind) => mostMissed(kind) === family)
      .join(", ");
  return [
    ...main.map((family) =>
      tableRow(
        label(family),
        ...["H", "FH"].flatMap((strategy) => [15, 16].map((upper) => entry(family, strategy, upper))),
      ),
    ),
    `No other is missed by more than ${short(Math.max(...minorLosses.filter(Number.isFinite)))} points`,
    `H misses \`rlt\` most on ${kindsOf("rlt")}; and \`square\` on ${kindsOf("square")}`,
  ];
}

function growth() {
  const counts = distinct(sizes, "integers");
  const entries = (name) => counts.map((integers) => medianGap(where(sizes, { integers }), name));
  return [tableRow("n", ...counts), ...["H/none", "H/all", "FH/all"].map((name) => tableRow(name, ...entries(name)))];
}

function publicSets() {
  const row = (title, rows) => {
    const both = pairs(rows, "FH/all", "FH/none");
    const settled = both.filter(isSettled);
    const withGap = settled.filter((pair) => pair.every((one) => one.root_gap !== ""));
    const gaps = [1, 0].map((side) => short(median(withGap.map((pair) => 100 * pair[side].root_gap))));
    return tableRow(title, both.length, settled.length, settled.filter(isStronger).length, ...gaps);
  };
  const allModels = [...qplib, ...where(sets, { class: "minlplib" })];
  const settled = pairs(allModels, "FH/all", "H/all").filter(isSettled);
  const leads = [settled, settled.map((pair) => pair.toReversed())].map((each) => each.filter(isStronger).length);
  return [
    `${qplib[0].time_limit} s on QPLIB and ${sets[0].time_limit} s elsewhere`,
    row(
      "QPLIB, with constraints",
      qplib.filter(({ constraints }) => constraints !== "0"),
    ),
    row("QPLIB, without", where(qplib, { constraints: "0" })),
    ...distinct(sets, "class").map((name) => row(label(name), where(sets, { class: name }))),
    `of the ${settled.length} that both settle, FH/all is stronger on ${leads[0]} and H/all on ${leads[1]}`,
  ];
}

export const BOUND_FINDINGS = [kinds, families, growth, publicSets].flatMap((part) => part());

const gapAt = (integers) => medianGap(where(sizes, { integers }), "H/all");

export const BOUND_HEADLINES = [
  `median root gap grows from ${gapAt("5")}% on 5 dense integers to ${gapAt("40")}% on 40`,
];
