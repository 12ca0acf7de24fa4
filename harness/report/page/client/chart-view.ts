/** Draws charts into the page, with tooltips. */
import type { View } from "vega";
import { Handler } from "vega-tooltip";
import type { Chart } from "../../charts/style.js";

/** The page loads these two before this script. */
declare const vega: typeof import("vega");
declare const vegaLite: typeof import("vega-lite");

/** Returns a function that replaces what the container shows. */
export function addChartView(container: HTMLElement): (charts: Chart[]) => Promise<void> {
  const tooltip = new Handler().call;
  let views: View[] = [];
  return async (charts) => {
    views.forEach((view) => view.finalize());
    container.replaceChildren(charts.length > 0 ? "" : "These jobs have nothing for this chart.");
    views = charts.map(({ spec }) => {
      const figure = container.appendChild(document.createElement("div"));
      return new vega.View(vega.parse(vegaLite.compile(spec).spec), {
        renderer: "svg",
        container: figure,
        hover: true,
        tooltip,
      });
    });
    await Promise.all(views.map((view) => view.runAsync()));
  };
}
