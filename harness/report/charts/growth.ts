/** A measure against the number of variables. */
import { distinct, extent, groupBy, known } from "../../collections.js";
import { aggregate, without, withoutAblation, type Panel } from "../analysis/means.js";
import { MEASURES, type MeasureName } from "../analysis/measures.js";
import { rank } from "../analysis/ranking.js";
import { classNames, type Instance, type Stage } from "../analysis/stage.js";
import { leftOut, methodNotes, panelScope, rankingOmissions, unsettledNotes } from "../notes.js";
import { counted, listed, rounded } from "../wording.js";
import { gapScale, LEAST_SECONDS, logarithmic } from "./scales.js";
import { drawPlots, seriesName, type Chart, type View } from "./style.js";

/** A class with more sizes is a collection, such as QPLIB, and no series. */
const MOST_JOINED_SIZES = 8;
/** Beyond this gap, in percent, a linear axis would flatten the others. */
const MOST_LINEAR_GAP = 400;

function sizesOf(instances: Instance[]): number[] {
  return distinct(known(instances.map((instance) => instance.variables))).sort((a, b) => a - b);
}

/**
 * Generated instances whose names differ in size and seed alone, as integer-n8-u7-s1 and integer-n12-u7-s2 do.
 * Several such series are pooled only if they have the same sizes, so that each size has the same mixture.
 */
function sizeSeries(instances: Instance[]): [string, Instance[]][] {
  const series = [...groupBy(instances, (instance) => instance.name.replace(/-n\d+(.*)-s\d+$/, "-n*$1"))]
    .filter(([name, members]) => name.includes("-n*") && sizesOf(members).length > 1)
    .sort(([, a], [, b]) => sizesOf(b).length - sizesOf(a).length);
  return series.filter(([, members]) => sizesOf(members).join() === sizesOf(series[0][1]).join());
}

function growthView(panel: Panel, measure: MeasureName, joined: boolean, stage: Stage): View {
  const { unit, title: heading } = MEASURES[measure];
  const title = unit === "%" ? "Median root gap (%)" : heading.join(" ");
  const least = { "%": 0, s: LEAST_SECONDS, "": 1 }[unit];
  const points = [...groupBy(panel.instances, (instance) => instance.variables!)].flatMap(([variables, instances]) =>
    [...aggregate({ cells: panel.cells, instances }, measure, stage.settings)].map(([cell, { value }]) => ({
      cell: seriesName(cell),
      variables,
      value: rounded(Math.max(least, value), 5),
      instances: instances.length,
    })),
  );
  const values = points.map(({ value }) => value);
  const [fewest, most] = extent(points.map((point) => point.variables));
  const evenly = { domain: [fewest - 1, most + 1], nice: false, zero: false };
  const x =
    fewest > 0 && most / fewest > 30
      ? logarithmic(fewest, most).channel("variables", "Variables")
      : {
          field: "variables",
          type: "quantitative",
          scale: evenly,
          title: "Variables",
          axis: { format: "d", tickMinStep: 1 },
        };
  const y =
    unit === "%" && extent(values)[1] <= MOST_LINEAR_GAP
      ? { field: "value", type: "quantitative", scale: { domain: [0, Math.max(0.01, ...values)], nice: true }, title }
      : (unit === "%" ? gapScale(values) : logarithmic(...extent(values))).channel("value", title);
  const tooltip = [{ field: "cell" }, { field: "variables" }, { field: "value", title }, { field: "instances" }];
  return drawPlots(panel.cells, "shape", (own, { color, strokeDash, shape }) => ({
    data: { values: points.filter(({ cell }) => own.map(seriesName).includes(cell)) },
    encoding: { x, y, color },
    layer: [
      { mark: { type: "point" }, encoding: { shape, tooltip } },
      ...(joined ? [{ mark: { type: "line", strokeWidth: 1.4 }, encoding: { strokeDash } }] : []),
    ],
  }));
}

function growthChart(name: string, title: string, measure: MeasureName, whole: Panel, stage: Stage): Chart[] {
  const series = sizeSeries(whole.instances);
  const sized =
    series.length > 0 ? series.flatMap(([, members]) => members) : whole.instances.filter((own) => own.variables);
  const shown = withoutAblation(whole.cells);
  const ranking = rank({ cells: shown, instances: sized }, measure, { ...stage, instances: sized });
  if (!ranking) return [];
  const panel = { cells: without(shown, ranking.unranked), instances: ranking.instances };
  const pooled = series.length === 0 && classNames(sized).length > 1;
  // Lines join the sizes only where the instances are of one kind; otherwise they would show a growth that is none.
  const joined = series.length > 0 || (!pooled && sizesOf(sized).length <= MOST_JOINED_SIZES);
  const scope = `${counted(panel.instances.length, "instance")} of ${listed(series.map(([pattern]) => pattern))}`;
  const notes = [
    ...methodNotes([measure], stage, measure !== "root_gap_median"),
    `On ${series.length > 0 ? scope : panelScope(panel, stage)}, grouped by size.`,
    ...(pooled ? ["Classes are pooled, so they may differ in more than size."] : []),
    ...(measure === "root_gap_median" ? unsettledNotes(panel.cells) : []),
    ...leftOut(
      series.length > 0 ? "for being of no such series" : "for an unknown size",
      without(whole.instances, sized),
    ),
    ...leftOut("for the ablation's own table", without(whole.cells, shown)),
    ...rankingOmissions(ranking),
  ];
  return [{ name, title, notes, view: growthView(panel, measure, joined, stage) }];
}

/** By the median: a size has few instances, and one optimum near zero would carry their mean. */
export function gapBySizeCharts(panel: Panel, stage: Stage): Chart[] {
  return growthChart("gap-by-size", "Root gap against size", "root_gap_median", panel, stage);
}

export function growthCharts(panel: Panel, stage: Stage): Chart[] {
  // `direct` hands the solver the MIQP itself, so it has no MILP to measure.
  const linearised = { ...panel, cells: panel.cells.filter((cell) => cell.strategy !== "direct") };
  const searched = stage.name === "solve" && stage.reshaped;
  return [
    ...growthChart("growth", "Growth of time with size", "time", panel, stage),
    ...growthChart("growth-nonzeros", "Growth of the root model with size", "root_nonzeros", linearised, stage),
    ...(searched
      ? growthChart("growth-searched-nonzeros", "Size of the searched model", "nonzeros", linearised, stage)
      : []),
  ];
}
