/** The BOUNDS section, and the defaults on which solvers disagree. */
import type { Variable } from "../../problem/problem.js";
import type { Columns } from "../columns.js";
import { asBound } from "../numbers.js";
import { quote, type Source } from "../source.js";

const WITH_VALUE = ["LO", "UP", "FX", "LI", "UI"];
const WITHOUT_VALUE = ["FR", "MI", "PL", "BV"];

export class Bounds {
  private readonly lowerGiven = new Set<Variable>();
  /** With the line of each. */
  private readonly upperGiven = new Map<Variable, number>();
  private readonly marked = new Map<Variable, number>();

  constructor(
    private readonly source: Source,
    private readonly columns: Columns,
  ) {}

  /** For a column between INTORG and INTEND. */
  markInteger(variable: Variable): void {
    if (!variable.integer) this.marked.set(variable, this.source.line);
    variable.integer = true;
  }

  /** `type [set] column [value]`. `isUsed` says whether the set is the one that counts. */
  read([word, ...fields]: string[], isUsed: (set: string) => boolean): void {
    const source: Source = this.source;
    const type = word.toUpperCase();
    if (type === "SC" || type === "SI") source.refuse("semi-continuous variables");
    const needsValue = WITH_VALUE.includes(type);
    if (!needsValue && !WITHOUT_VALUE.includes(type)) source.fail(`unknown bound type ${quote(word)}`);
    if (fields.length < (needsValue ? 2 : 1) || fields.length > 3)
      source.fail("expected a bound's type, set, column and value");
    const known = (field: string): boolean => this.columns.find(field) !== undefined;
    const hasSet =
      fields.length === 3 ||
      (fields.length === 2 &&
        (needsValue ? !known(fields[0]) && known(fields[1]) : known(fields[1]) || !known(fields[0])));
    const [set, name, field] = hasSet ? fields : ["", ...fields];
    const variable =
      this.columns.variables[this.columns.find(name) ?? source.fail(`column ${quote(name)} is not in COLUMNS`)];
    const value = needsValue || field !== undefined ? asBound(source.number(field, "the bound")) : 0;
    if (!isUsed(set)) return;

    const lower = { LO: value, LI: value, FX: value, FR: -Infinity, MI: -Infinity, BV: 0 }[type];
    const upper = { UP: value, UI: value, FX: value, FR: Infinity, PL: Infinity, BV: 1 }[type];
    if (lower === Infinity || upper === -Infinity) source.fail(`${name} cannot have the ${type} bound ${value}`);
    if (lower !== undefined) this.lowerGiven.add(variable);
    if (upper !== undefined) this.upperGiven.set(variable, source.line);
    variable.lower = lower ?? variable.lower;
    variable.upper = upper ?? variable.upper;
    variable.integer ||= ["LI", "UI", "BV"].includes(type);
  }

  applyDefaults(): void {
    for (const [variable, line] of this.upperGiven) {
      if (variable.upper >= 0 || this.lowerGiven.has(variable)) continue;
      variable.lower = -Infinity;
      const choice = "is taken as -infinity, as CBC does; GLPK and SCIP keep 0";
      this.source.warn(
        "negative",
        `${variable.name} has a negative upper bound and no lower bound, which ${choice}`,
        line,
      );
    }
    for (const [variable, line] of this.marked) {
      if (this.upperGiven.has(variable)) continue;
      const what = `the integer ${variable.name}, like any other here,`;
      if (this.lowerGiven.has(variable)) {
        this.source.warn(
          "lower only",
          `${what} is unbounded above when given only a lower bound; GLPK caps it at 1`,
          line,
        );
      } else {
        variable.upper = 1;
        this.source.warn(
          "no bounds",
          `${what} is 0-1 when given no bounds; some solvers leave it unbounded above`,
          line,
        );
      }
    }
  }
}
