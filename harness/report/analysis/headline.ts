/** Who leads, and by how much. */
import { duels, judge, LEVEL, type Duel, type Judgement } from "./duels.js";
import { aggregate } from "./means.js";
import { overallPanels, type Panel } from "./panels.js";
import { formulationsOf, type Cell, type Stage } from "./stage.js";

export interface TimeLead {
  panel: Panel;
  leader: Cell;
  time: number;
  solved: number;
  /** The next cell, then the best of another strategy if that is a different one. */
  margins: ({ rival: Cell; factor: number; p?: number } & Judgement)[];
  /** Whether the leader is significantly faster than every other cell. */
  wins: boolean;
}

interface BoundLead {
  /** More than one in a tie. */
  leaders: Cell[];
  rootGap: number;
  instances: number;
  /** The strongest of the other strategies. */
  rival?: { cell: Cell; rootGap: number };
}

const TIED_GAPS = 1e-6;

/** The lowest mean time in a panel; nothing if no job there was solved. */
export function timeLead(panel: Panel, { settings }: Stage): TimeLead | undefined {
  const solved = aggregate(panel, "solved", settings);
  const ranking = [...aggregate(panel, "time", settings)]
    .filter(([, time]) => !time.caveat)
    .sort(([, a], [, b]) => a.value - b.value);
  if (ranking.length === 0 || solved.get(ranking[0][0])!.value === 0) return undefined;
  const [[leader, time], ...others] = ranking;
  const all = duels(
    leader,
    others.map(([cell]) => cell),
    panel.instances,
    settings.timeShift,
  );
  const shown = new Set([all[0], all.find((duel) => duel.cell.strategy !== leader.strategy)]);
  const marginOver = (duel: Duel): TimeLead["margins"][number] => {
    const { interval, verdict } = judge(duel, settings.timeShift);
    return {
      rival: duel.cell,
      factor: 1 / duel.speedUp,
      p: duel.p,
      interval: interval && [1 / interval[1], 1 / interval[0]],
      verdict: verdict === "slower" ? "faster" : verdict === "faster" ? "slower" : verdict,
    };
  };
  const margins = [...shown].flatMap((duel) => (duel ? [marginOver(duel)] : []));
  const wins =
    margins.length > 0 &&
    margins.every((margin) => margin.verdict === "faster") &&
    all.every((duel) => duel.p !== undefined && duel.p < LEVEL);
  return { panel, leader, time: time.value, solved: solved.get(leader)!.value, margins, wins };
}

/** The lowest mean root gap in the stage's main panel. */
export function boundLead(stage: Stage): BoundLead | undefined {
  const [panel] = overallPanels(formulationsOf(stage), stage.instances);
  if (!panel) return undefined;
  const ranking = [...aggregate(panel, "root_gap", stage.settings)]
    .filter(([, gap]) => !gap.caveat)
    .sort(([, a], [, b]) => a.value - b.value);
  if (ranking.length === 0) return undefined;
  const { value: rootGap, instances } = ranking[0][1];
  const leaders = panel.cells.filter((cell) =>
    ranking.some(([ranked, gap]) => ranked === cell && gap.value - rootGap <= TIED_GAPS),
  );
  const rival = ranking.find(([cell]) => leaders.every((leader) => leader.strategy !== cell.strategy));
  return { leaders, rootGap, instances, rival: rival && { cell: rival[0], rootGap: rival[1].value } };
}
