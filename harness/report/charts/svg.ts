/** Draws a Vega-Lite spec without a browser. */
import type { TopLevelSpec } from "vega-lite";

/** The same spec gives the same bytes. Vega is loaded on first use, so that other commands start quickly. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
