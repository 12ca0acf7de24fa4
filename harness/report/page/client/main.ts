/** The page's script. It runs the same analysis as the files, on the jobs that pass the filters. */
import { toStages, type Stage } from "../../analysis/stage.js";
import { STAGE_CHARTS, stageCharts } from "../../charts/catalogue.js";
import { findings } from "../../findings.js";
import { escapeHtml } from "../../html.js";
import { STAGE_TABLES, stageTables } from "../../tables/catalogue.js";
import { htmlOf } from "../../tables/html.js";
import { rowsOf, type Payload } from "../payload.js";
import { addChartView } from "./chart-view.js";
import { addFilters } from "./filters.js";
import { addJobTable } from "./jobs.js";

const MOST_TABLE_ROWS = 600;

function element(id: string): HTMLElement {
  return document.getElementById(id)!;
}

function menuOf(id: string, names: string[]): HTMLSelectElement {
  const menu = element(id) as HTMLSelectElement;
  for (const name of names) menu.add(new Option(name.replaceAll("-", " "), name));
  return menu;
}

const payload: Payload = JSON.parse(element("payload").textContent);
const select = addFilters(element("filters"), rowsOf(payload), payload.settings);
const showJobs = addJobTable(element("jobs"));
const showCharts = addChartView(element("chart"));
const chartMenu = menuOf("chart-name", STAGE_CHARTS);
const tableMenu = menuOf("table-name", STAGE_TABLES);
let stages: Stage[] = [];

function drawChart(): Promise<void> {
  return showCharts(stages.flatMap((stage) => stageCharts(STAGE_CHARTS[chartMenu.selectedIndex], stage)));
}

/** Just enough instances to overfill the table by instance, which would be slow to make whole. */
function firstInstances(stage: Stage): Stage {
  let rows = 0;
  const last = stage.instances.findIndex(
    (instance) => (rows += stage.cells.filter((cell) => cell.trials.has(instance)).length) > MOST_TABLE_ROWS,
  );
  return last < 0 ? stage : { ...stage, instances: stage.instances.slice(0, last + 1) };
}

function drawTable(): void {
  const name = STAGE_TABLES[tableMenu.selectedIndex];
  const tables = stages.flatMap((stage) => stageTables(name, name === "by-instance" ? firstInstances(stage) : stage));
  const html = tables.map((table) => htmlOf(table, MOST_TABLE_ROWS)).join("");
  element("table").innerHTML = html || "These jobs have nothing for this table.";
}

/** The body is aria-busy until everything is drawn. */
async function busy(draw: () => void | Promise<void>): Promise<void> {
  document.body.ariaBusy = "true";
  // Lets the browser show that before the work starts.
  await new Promise((resume) => setTimeout(resume, 20));
  await draw();
  document.body.ariaBusy = "false";
}

async function applyFilters(): Promise<void> {
  const { rows, narrowed } = select();
  const lastStage = stages[0]?.name;
  stages = toStages(rows, payload.settings);
  const sentences = narrowed ? findings(stages) : [];
  element("filtered-findings").innerHTML = sentences
    .map((text) => `<p>With these filters: ${escapeHtml(text)}</p>`)
    .join("");
  showJobs(rows);
  drawTable();
  // The bound stage has no profile, so the menu moves to a chart that it has.
  const hasChart = (index: number): boolean =>
    stages.some((stage) => stageCharts(STAGE_CHARTS[index], stage).length > 0);
  if (stages[0]?.name === "bound" && lastStage !== "bound" && !hasChart(chartMenu.selectedIndex)) {
    chartMenu.selectedIndex = Math.max(
      0,
      STAGE_CHARTS.findIndex((_, index) => hasChart(index)),
    );
  }
  await drawChart();
}

element("filters").onchange = () => busy(applyFilters);
chartMenu.onchange = () => busy(drawChart);
tableMenu.onchange = () => busy(drawTable);
void busy(applyFilters);
