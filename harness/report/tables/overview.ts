/** The compact tables with a row for each class and a column for each cell. */
import { withoutAblation } from "../analysis/cells.js";
import { classPanels, overallPanels, type Panel } from "../analysis/panels.js";
import { formulationsOf, type Cell, type Stage } from "../analysis/stage.js";
import { BOLD, classOmissions, markNotes, measureMethods, Shortfalls, stageNotes } from "./captions.js";
import { measureEntries } from "./measures.js";
import { countEntry, NO_ENTRY, numberColumn, textColumn, type Column, type Entry, type Table } from "./table.js";

function cellColumns(cells: Cell[]): Column[] {
  const severalSolvers = cells.some((cell) => cell.solver !== cells[0].solver);
  return cells.map((cell) => ({
    ...numberColumn(
      cell.label,
      cell.cuts,
      ...(severalSolvers ? [cell.solver] : []),
      ...(cell.variant ? cell.variant.split(",") : []),
    ),
    group: cell.strategy,
  }));
}

function timeEntries(panel: Panel, stage: Stage): Map<Cell, Entry> {
  const solved = measureEntries(panel, "solved", stage);
  const entries = measureEntries(panel, "time", stage);
  for (const [cell, time] of entries) {
    const { value, text } = solved.get(cell)!;
    if (value! < panel.instances.length - 1e-9)
      entries.set(cell, { ...time, text: `${time.text} (${text})`, note: `${text} solved` });
  }
  return entries;
}

function overview(
  stage: Stage,
  everyCell: Cell[],
  measure: "time" | "root_gap",
): Pick<Table, "columns" | "sections" | "caption"> {
  const cells = withoutAblation(everyCell);
  const panels = classPanels(cells, stage.instances);
  const shortfalls = new Shortfalls();
  const rowOf = ([name, panel]: [string, Panel]): Entry[] => {
    const entries = measure === "time" ? timeEntries(panel, stage) : measureEntries(panel, measure, stage);
    shortfalls.add(measure, name, panel, entries.values());
    return [{ text: name }, countEntry(panel.instances.length), ...cells.map((cell) => entries.get(cell) ?? NO_ENTRY)];
  };
  const sections = [{ key: "", title: "", rows: [...panels].map(rowOf) }];
  if (panels.size > 1)
    sections.push({ key: "", title: "", rows: [rowOf(["Overall", overallPanels(cells, stage.instances)[0]])] });
  return {
    columns: [
      textColumn("class", "Class"),
      { ...numberColumn("instances", "n"), repeated: true },
      ...cellColumns(cells),
    ],
    sections,
    caption: [
      "Each row is over the n instances that all its cells ran.",
      ...measureMethods([measure], stage),
      BOLD,
      ...markNotes(sections),
      ...shortfalls.notes(),
      ...stageNotes(stage),
      ...classOmissions(panels, cells, stage),
      ...(cells.length < everyCell.length ? ["The ablation's cells are in their own table."] : []),
    ],
  };
}

export function overviewTables(stage: Stage): Table[] {
  const tables: Table[] = [];
  if (stage.name === "solve") {
    const { caption, ...body } = overview(stage, stage.cells, "time");
    const solvers = stage.cells.every((cell) => cell.solver === stage.cells[0].solver)
      ? ` with ${stage.cells[0].solver}`
      : "";
    const solved = "In brackets, the instances solved, where not all were.";
    tables.push({
      name: "overview-time",
      title: `Time in seconds by class${solvers}`,
      caption: [solved, ...caption],
      ...body,
    });
  }
  const formulations = formulationsOf(stage);
  if (formulations.some((cell) => [...cell.trials.values()].some((trial) => trial.root_gap !== undefined))) {
    const title = `Root gap in percent by class, ${stage.name} stage`;
    tables.push({ name: "overview-root-gap", title, ...overview(stage, formulations, "root_gap") });
  }
  return tables;
}
