/** Time and model size against the number of variables. */
import { withoutAblation } from "../analysis/cells.js";
import { extent, groupBy } from "../analysis/collections.js";
import { aggregate } from "../analysis/means.js";
import type { Panel } from "../analysis/panels.js";
import { classNames, type Stage } from "../analysis/stage.js";
import { rounded } from "../numbers.js";
import { panelScope, timeMethod } from "../tables/captions.js";
import { oneLine } from "../text-table.js";
import { LEAST_SECONDS } from "./curves.js";
import {
  chart,
  COLOURS,
  grid,
  legendOf,
  logarithmic,
  plotSize,
  plotsOf,
  SHAPES,
  type Chart,
  type View,
} from "./style.js";

function growth(panel: Panel, measure: "time" | "nonzeros", title: string, stage: Stage): View | undefined {
  const cells = withoutAblation(panel.cells);
  const sized = panel.instances.filter((instance) => instance.variables !== undefined);
  const points = [...groupBy(sized, (instance) => instance.variables!)].flatMap(([variables, instances]) =>
    [...aggregate({ cells, instances }, measure, stage.settings)]
      .filter(([, found]) => !found.caveat)
      .map(([cell, found]) => ({
        cell: oneLine(cell.label),
        variables,
        value: rounded(Math.max(measure === "time" ? LEAST_SECONDS : 1, found.value), 5),
        instances: found.instances,
      })),
  );
  if (points.length === 0) return undefined;
  const [fewest, most] = extent(points.map((point) => point.variables));
  const { scale, axis } =
    fewest > 0 && most / fewest > 30
      ? logarithmic(fewest, most, "Variables")
      : {
          scale: { domain: [fewest - 1, most + 1], nice: false, zero: false },
          axis: { title: "Variables", format: "d", tickMinStep: 1 },
        };
  const y = logarithmic(...extent(points.map((point) => point.value)), title);
  const plots = plotsOf(cells);
  const views = plots.map((own) => {
    const domain = own.map((cell) => oneLine(cell.label));
    const legend = { ...legendOf(plots.length), symbolSize: 60, symbolStrokeWidth: 0, rowPadding: 2 };
    return {
      ...plotSize(plots.length),
      data: { values: points.filter((point) => domain.includes(point.cell)) },
      encoding: {
        x: { field: "variables", type: "quantitative", scale, axis },
        y: { field: "value", type: "quantitative", scale: y.scale, axis: y.axis },
        color: { field: "cell", type: "nominal", scale: { domain, range: COLOURS }, legend },
      },
      layer: [
        { mark: { type: "line", strokeWidth: 1.2 } },
        {
          mark: { type: "point", filled: true, size: 55, opacity: 1 },
          encoding: {
            shape: { field: "cell", type: "nominal", scale: { domain, range: SHAPES }, legend },
            tooltip: [{ field: "cell" }, { field: "variables" }, { field: "value", title }, { field: "instances" }],
          },
        },
      ],
    };
  });
  return grid(views);
}

export function growthCharts(panel: Panel, stage: Stage): Chart[] {
  const pooled =
    classNames(panel.instances).length > 1 ? " Classes are pooled, so sizes may differ in more than size." : "";
  const scope = `${panelScope(panel, stage)}, grouped by size.${pooled}`;
  const time = growth(panel, "time", "Time (s)", stage);
  const size = growth(panel, "nonzeros", "Nonzeros", stage);
  return [
    ...(time ? [chart("growth", "Growth of time with size", [scope, `Time: ${timeMethod(stage)}.`], time)] : []),
    ...(size
      ? [chart("growth-nonzeros", "Growth of the model with size", [scope, "Nonzeros: arithmetic mean."], size)]
      : []),
  ];
}
