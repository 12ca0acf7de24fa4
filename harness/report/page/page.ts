/** index.html: one file that holds its data, its scripts and its style, and asks the network for nothing. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../../package.js";
import { failureNotice, findings } from "../findings.js";
import { escapeHtml } from "../html.js";
import type { Study } from "../study.js";
import { failureTables } from "../tables/failures.js";
import { htmlOf } from "../tables/html.js";
import { toPayload } from "./payload.js";
import { STYLE } from "./style.js";

const MOST_FAILURES = 500;
/** Vega compiles its expressions with eval. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

function script(path: string): string {
  const code = readFileSync(path, "utf8").replace(/^\/\/# sourceMappingURL=.*$/m, "");
  return `<script>${code.replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;
}

/** The browser build that the package ships beside its entry point. */
function library(name: string): string {
  return script(join(dirname(createRequire(import.meta.url).resolve(name)), `${name}.min.js`));
}

function paragraphs(texts: string[], attributes = ""): string {
  return texts.map((text) => `<p${attributes}>${escapeHtml(text)}</p>`).join("\n");
}

/** The findings, the failures and the provenance are of the whole run: no filter hides them. */
export function htmlPage({ title, rows, stages, settings, cautions, complaints, provenance }: Study): string {
  const notice = failureNotice(rows);
  const failures = failureTables(rows).map((table) => htmlOf(table, MOST_FAILURES));
  const facts = provenance.map(([name, value]) => `<tr><th scope="row">${name}</th><td>${escapeHtml(value)}</td></tr>`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeHtml(title)}</h1>
<section id="findings">${paragraphs(findings(stages))}</section>
${notice ? `<p class="notice failure">${escapeHtml(notice)} <a href="#failures">See which.</a></p>` : ""}
${paragraphs([...cautions, ...complaints], ' class="notice"')}
<noscript><p class="notice">The filters, charts and tables need JavaScript.</p></noscript>
<main>
<form id="filters"></form>
<section id="filtered-findings" aria-live="polite"></section>
<h2><label>Chart <select id="chart-name"></select></label></h2>
<div id="chart"></div>
<h2><label>Table <select id="table-name"></select></label></h2>
<div id="table"></div>
<section id="failures"><h2>Failures</h2>${failures.join("") || "<p>No job failed.</p>"}</section>
<h2>Jobs</h2>
<div id="jobs"></div>
</main>
<section id="provenance"><h2>Provenance</h2><table>${facts.join("\n")}</table></section>
<script id="payload" type="application/json">${JSON.stringify(toPayload(rows, settings)).replaceAll("<", "\\u003c")}</script>
${library("vega")}
${library("vega-lite")}
${script(join(PACKAGE_ROOT, "dist/harness/report/page/client.bundle.js"))}
</body>
</html>
`;
}
