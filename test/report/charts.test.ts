import { expect, test, vi } from "vitest";
import { cellsOf, syntheticRows } from "../../benchmarks/synthetic-rows.js";
import { STAGE_CHARTS, CHARTS } from "../../harness/report/charts/catalogue.js";
import { specOf, strategyColour } from "../../harness/report/charts/style.js";
import { renderSvg } from "../../harness/report/charts/render.js";
import { listStrategies } from "../../src/index.js";
import { chartOf, curveOf, dataOf, layersOf } from "./charts.js";
import { job, studyOf, timed } from "./studies.js";

const stopped = { status: "time_limit" };
const race = [
  ...timed("G/none", [1, 8]),
  ...timed("H/all", [3, 2, 5]),
  job("i-2", "G/none", 63, stopped),
  job("i-3", "G/none", 63, stopped),
  job("i-3", "H/all", 0.1, { status: "wrong" }),
];

test("a profile counts ratios to the fastest, and never an unsolved instance", () => {
  const chart = chartOf(race, "performance-profile");
  const curves = ["G/none/highs", "H/all/highs", "virtual best"].map((name) => curveOf(chart, name));
  expect(curves).toEqual(["1,25 4,50 5,50", "1,50 3,75 5,75", "1,75 5,75"]);
});

test("the virtual best solves each instance when the fastest cell does", () => {
  expect(curveOf(chartOf(race, "solved-over-time"), "virtual best")).toBe("0.5,0 1,1 2,2 5,3 10,3");
});

test("a gap profile counts solved jobs from 0, and never one without an incumbent or a wrong one", () => {
  const rows = [
    job("a", "G/none", 1),
    job("b", "G/none", 63, { ...stopped, final_gap: 0.05 }),
    job("b", "G/none", 63, { ...stopped, final_gap: 0.02, seed: 1 }),
    job("c", "G/none", 63, { ...stopped, final_gap: 2 }),
    job("d", "G/none", 63, { ...stopped, dual_bound: 1 }),
    job("e", "G/none", 1, { status: "wrong", final_gap: 0 }),
  ];
  expect(curveOf(chartOf(rows, "gap-profile"), "G/none/highs")).toBe("0,20 5,40 200,60 260,60");
  expect(chartOf(timed("G/none", [1, 2]), "gap-profile")).toBeUndefined();
});

test("where almost nothing is solved there is no curve of time", () => {
  const rows = [..."abcde"].flatMap((name, index) => [
    job(name, "G/none", 63, index === 0 ? {} : { ...stopped, final_gap: 0.5 }),
    job(name, "H/all", 63, { ...stopped, final_gap: 0.1 }),
  ]);
  expect(chartOf(rows, "performance-profile")).toBeUndefined();
  expect(chartOf(rows, "solved-over-time")).toBeUndefined();
  expect(chartOf(rows, "pairwise").title).toBe("H/all/highs against G/none/highs: final gap");
});

test("gap charts pool the solvers and show means and medians in percent", () => {
  const rows = ["highs", "glpk"].flatMap((solver) =>
    [0.1, 0.2, 0.9].map((gap) =>
      job(`i-${gap}`, `H/rlt/${solver}`, 1, { lp_bound: 1, root_gap: gap, gap_closed: 1 - gap }),
    ),
  );
  expect(dataOf(chartOf(rows, "root-gap"), "percent")).toMatchObject([{ cell: "H/rlt", percent: 40, middle: 20 }]);
  expect(dataOf(chartOf(rows, "gap-heat-map"), "share")).toMatchObject([{ cell: "H/rlt", label: "40.00" }]);
  expect(dataOf(chartOf(rows, "gap-closed"), "percent")).toMatchObject([{ percent: 60, middle: 80 }]);
});

test.each(["root-gap", "bound-vs-time"])(
  "%s rests on the instances that every cell has, and names the other",
  (name) => {
    const bound = (gap) => ({ lp_bound: 1, root_gap: gap, lp_seconds: 1 });
    const rows = [
      ...[0.2, 0.4, 30].map((gap, index) => job(`i-${index}`, "G/none", 1, bound(gap))),
      ...[0.1, 0.3].map((gap, index) => job(`i-${index}`, "FH/none", 1, bound(gap))),
      job("i-2", "FH/none", 63, stopped),
    ];
    const chart = chartOf(rows, name);
    expect(dataOf(chart, "percent").map(({ percent }) => percent)).toEqual([30, 20]);
    expect(chart.method).toMatch(/2 instances.*Left out.*i-2/);
  },
);

test("the root model's size and the searched one's are charted apart", () => {
  const rows = [
    [4, 100, 80],
    [8, 400, 13],
  ].map(([variables, root, nonzeros]) =>
    job(`integer-n${variables}-s1`, "lifted/all", 1, { variables, root_rows: 1, root_nonzeros: root, nonzeros }),
  );
  const sizes = CHARTS.growth(studyOf(rows).stages[0])
    .slice(1)
    .map((chart) => [chart.name, ...dataOf(chart, "value").map(({ value }) => value)]);
  expect(sizes).toEqual([
    ["growth-nonzeros", 100, 400],
    ["growth-searched-nonzeros", 80, 13],
  ]);
});

test("the root gap is charted against size for each formulation, and bound-vs-time labels every point", () => {
  const rows = cellsOf(["G", "H"], [..."abcdefgh"], ["highs"]).flatMap((cell) =>
    [5, 40].map((variables) =>
      job(`integer-n${variables}-s1`, cell, 1, { variables, lp_bound: 1, lp_seconds: 1, root_gap: variables / 100 }),
    ),
  );
  const points = dataOf(chartOf(rows, "gap-by-size", { cells: ["H/a"] }), "value");
  expect(points).toMatchObject([5, 40].map((variables) => ({ cell: "H/a", variables, value: variables })));
  const places = dataOf(chartOf(rows, "bound-vs-time"), "row").map(({ row }) => row);
  expect(places.slice(1).map((row, index) => row - places[index] >= 13)).toEqual(Array(15).fill(true));
});

test("one optimum near zero does not carry a size's root gap", () => {
  const rows = [5, 10].flatMap((variables) =>
    [0.1, 0.2, 300].map((root_gap, seed) =>
      job(`integer-n${variables}-s${seed}`, "H/all", 1, { variables, lp_bound: 1, root_gap }),
    ),
  );
  expect(dataOf(chartOf(rows, "gap-by-size"), "value")).toMatchObject([{ value: 20 }, { value: 20 }]);
});

test("growth follows the instances that differ in size alone", () => {
  const rows = [
    ["integer-n4-u7", 4, 1],
    ["integer-n8-u7", 8, 9],
    ["integer-n8-u31", 8, 50],
  ].map(([name, variables, seconds]) => job(`${name}-s1`, "H/all", seconds, { variables }));
  expect(dataOf(chartOf(rows, "growth"), "value")).toMatchObject([
    { variables: 4, value: 1 },
    { variables: 8, value: 9 },
  ]);
});

const strategies = ["G", "H", "FH", "lifted"];
test.each([
  ["two solvers", cellsOf(strategies, ["none", "cover", "rlt", "rlt+symmetry", "all"], ["highs", "glpk"])],
  ["ten cut settings", cellsOf(strategies, ["none", ..."abcdefgh", "all"], ["highs"])],
])(
  "with 40 cells (%s) every chart draws, and no two curves of a plot share their dashes",
  async (_, cells) => {
    const [first, ...others] = syntheticRows({ classes: 6, instancesPerClass: 2, cells });
    const [stage] = studyOf([{ ...first, ...stopped, final_gap: 0.1 }, ...others]).stages;
    const warn = vi.spyOn(console, "warn");
    for (const name of STAGE_CHARTS.filter((one) => one !== "bounds-over-time")) {
      const svg = await renderSvg(specOf(CHARTS[name](stage)[0], true));
      expect(svg).toContain("role-mark");
      expect(svg).not.toMatch(/NaN|undefined/);
      expect(Number(/ width="(\d+)"/.exec(svg)[1]), name).toBeLessThanOrEqual(560);
    }
    expect(warn).not.toHaveBeenCalled();
    const plots = layersOf(CHARTS["performance-profile"](stage)[0], "line").map(
      ({ encoding }) => new Set(encoding.strokeDash.scale.range.slice(0, -1).map(String)),
    );
    expect(plots.reduce((sum, dashes) => sum + dashes.size, 0)).toBe(40);
  },
  30_000,
);

test("the built-in strategies share one plot, each with a colour and dashes of its own", () => {
  const rows = listStrategies().map(({ name }, index) => job("a", `${name}/none`, index + 1));
  const [{ encoding }, other] = layersOf(chartOf(rows, "performance-profile"), "line");
  expect(other).toBeUndefined();
  for (const { scale } of [encoding.color, encoding.strokeDash]) {
    expect(new Set(scale.range.slice(0, -1).map(String)).size).toBe(rows.length);
  }
});

test.each(["lifted", "my-plug-in"])("%s has one colour whatever else is in the chart", (strategy) => {
  const colours = [["G"], ["FH", "H", "another"], ["direct"]].map((others) => {
    const rows = [strategy, ...others].map((name) => job("a", `${name}/none`, 1));
    const { domain, range } = layersOf(chartOf(rows, "performance-profile"), "line")[0].encoding.color.scale;
    return range[domain.indexOf(`${strategy}/none/highs`)];
  });
  expect(colours).toEqual(Array(3).fill(strategyColour(strategy)));
});

test("an untitled chart keeps its title and method for the report, and legends take display names", async () => {
  const chart = chartOf(race, "performance-profile", { chartTitles: false, names: { cells: { "G/none": "Glover" } } });
  expect(chart).toMatchObject({ title: "Performance profile", method: expect.stringContaining("4 instances") });
  const texts = (await renderSvg(chart.spec)).replace(/<[^>]*>/g, " ");
  expect(texts).toContain("Glover");
  expect(texts).not.toMatch(/Performance profile|4 instances|G\/none/);
});
