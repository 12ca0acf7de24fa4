import { checkSolution } from "../model/check.js";
import { sumAt } from "../model/exact-sum.js";
import { normalise, type NormalForm } from "../model/normal-form.js";
import { gapWithinStep } from "../model/objective-step.js";
import type { Problem } from "../model/problem.js";
import { originOf, Scale } from "../model/scale.js";
import { boundPasses } from "../model/tolerance.js";
import type { Gap } from "../solvers/solver.js";
import type { Outcome, Phase, Progress, Status } from "./outcome.js";
import { extendTrace, withdrawBounds } from "./trace.js";

/** What the checker makes of a point: its value, or else why it is infeasible. */
export interface Offered {
  value?: number;
  violation?: string;
}

/**
 * All that one solve has established. Values are those of the normal form, a minimisation; `known` has them in the
 * instance's own terms. Every solution passes the checker on its way in.
 */
export class State {
  readonly known: Omit<Outcome, "status" | "sense" | "totalSeconds"> = {};
  private readonly started = performance.now();
  /** The instance as it is given, before any tightening. */
  readonly form: NormalForm;
  readonly scale: Scale;
  /** The incumbent's value. */
  value = Infinity;
  bound = -Infinity;
  lpBound = -Infinity;
  /** That at the incumbent. Until there is one, it is the least that it could be. */
  tolerance: number;
  private readonly sign: number;
  private readonly origin: number;
  private phase: { name: Phase; since: number } = { name: "build", since: this.started };

  constructor(
    readonly problem: Problem,
    /** The gap at which the user's solver options let a search stop. */
    private readonly userGap: Gap = { relative: 0, absolute: 0 },
    private readonly progress?: (soFar: Progress) => void,
  ) {
    const whole = normalise(problem);
    this.sign = problem.sense === "min" ? 1 : -1;
    this.origin = originOf(whole);
    this.form = this.origin === 0 ? whole : normalise(problem, this.origin);
    this.scale = new Scale(this.form, this.origin);
    this.tolerance = this.scale.toleranceAt(this.form.objective.constant);
  }

  /** A value of the normal form in the instance's own terms. */
  shown(value: number): number {
    return this.sign * (value + this.origin) + 0;
  }

  /** The other way round. */
  minimised(shown: number): number {
    return this.sign * shown - this.origin;
  }

  /** From now on, time counts towards this phase. */
  enter(name: Phase): void {
    Object.assign(this.known, this.phaseSeconds());
    this.phase = { name, since: performance.now() };
    this.note({});
  }

  /** Counts the work's time towards a phase, and then goes back to the one that it interrupted. */
  during<T>(name: Phase, work: () => T): T {
    const before = this.phase.name;
    this.enter(name);
    const result = work();
    this.enter(before);
    return result;
  }

  private seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private phaseSeconds(): Partial<Outcome> {
    const key = `${this.phase.name}Seconds` as const;
    return { [key]: (this.known[key] ?? 0) + (performance.now() - this.phase.since) / 1000 };
  }

  note(facts: Partial<Outcome>): void {
    for (const [key, value] of Object.entries(facts))
      if (value !== undefined) Object.assign(this.known, { [key]: value });
    const { trace = [], objective, dualBound } = this.known;
    if (objective !== trace.at(-1)?.objective || dualBound !== trace.at(-1)?.dualBound)
      this.known.trace = extendTrace(trace, this.seconds(), this.known, this.isClosed());
    this.progress?.({ ...this.outcome("time_limit"), phase: this.phase.name });
  }

  /** Adds to the outcome's message, once. */
  remark(text: string): void {
    const { message } = this.known;
    if (!message?.includes(text)) this.note({ message: message ? `${message}; ${text}` : text });
  }

  /** An LP bound has a tolerance too, though there may be no solution. */
  noteLpBound(bound: number): void {
    if (!Number.isFinite(bound)) return;
    this.lpBound = bound;
    const tolerance = this.value < Infinity ? undefined : this.scale.toleranceAt(bound);
    this.note({ lpBound: this.shown(bound), tolerance });
  }

  /** Keeps the strongest. */
  prove(bound: number): void {
    if (!Number.isFinite(bound) || bound <= this.bound) return;
    this.bound = bound;
    this.note({ dualBound: this.shown(bound) });
  }

  /**
   * Takes the last bound of a search that began at the bound `before`. Progress is sampled by the clock, so a bound
   * from it that is stronger by rounding alone gives way: with it, the same job would end differently from run to run.
   */
  proveFinally(bound: number, before: number): void {
    this.prove(bound);
    const final = Math.max(bound, before);
    if (!(this.bound > final && this.bound - final <= Math.max(1e-9 * Math.abs(final), 1e-3 * this.tolerance))) return;
    const dualBound = this.shown((this.bound = final));
    const trace = this.known.trace?.map((point) =>
      this.sign * ((point.dualBound ?? dualBound) - dualBound) > 0 ? { ...point, dualBound } : point,
    );
    this.note({ dualBound, trace });
  }

  /** Goes back to an earlier bound, or to none. */
  resetBound(bound: number): void {
    this.known.trace &&= withdrawBounds(this.known.trace, (claimed) => this.sign * (claimed - this.shown(bound)) <= 0);
    delete this.known.dualBound;
    this.bound = -Infinity;
    this.prove(bound);
    this.note({});
  }

  /** The gap at which the job may stop: its tolerance, or the user's wider gap. */
  allowedGap(value = this.value): number {
    const { relative, absolute } = this.userGap;
    const size = Math.max(...[value, this.bound].filter(Number.isFinite).map((v) => Math.abs(this.shown(v))), 0);
    return Math.max(this.tolerance, absolute, relative * size);
  }

  isClosed(): boolean {
    return this.value < Infinity && this.value - this.bound <= this.allowedGap();
  }

  /** The widest gap that proves a solution optimal, with room for a solver's rounding. No value lies within a step. */
  provingGap(value = this.value): number {
    return Math.max(this.allowedGap(value) + this.tolerance, gapWithinStep(this.scale.grid));
  }

  isProven(): boolean {
    return this.value - this.bound <= Math.max(this.provingGap(), this.allowedGap() + 9 * this.tolerance);
  }

  /** Whether a bound lies beyond a feasible value, by default the incumbent's. */
  passes(bound: number, value = this.value): boolean {
    return boundPasses("min", bound, value, this.tolerance);
  }

  /** Keeps the point if it is feasible and the best so far. It is first moved onto whole values and bounds that it nearly has. */
  offer(values: ArrayLike<number>): Offered {
    const { problem } = this;
    const whole = Array.from(values, (value, x) => {
      const isNear = problem.variables[x]?.integer && Math.abs(value - Math.round(value)) < 0.01;
      return (isNear ? Math.round(value) : value) + 0;
    });
    const { violation } = checkSolution(problem, whole);
    if (violation) return { violation };
    const inside = problem.variables.map((x, i) =>
      x.integer ? whole[i] : Math.min(x.upper, Math.max(x.lower, whole[i])),
    );
    const moved = inside.some((value, i) => value !== whole[i]) && !checkSolution(problem, inside).violation;
    const solution = moved ? inside : whole;
    const sum = sumAt(problem.objective, solution).add(problem.objective.constant);
    const value = this.sign * sum.plus(-this.sign * this.origin) + 0;
    if (value < this.value) {
      this.value = value;
      this.tolerance = this.scale.toleranceAt(value, this.form.project(solution));
      this.note({ objective: sum.value, solution, tolerance: this.tolerance });
    }
    return { value };
  }

  /**
   * Tests a solver's final verdict on a point that its search had no part in. With its integers rounded, the point is
   * kept if it is feasible and refutes the verdict: that there is no solution, or none beyond `bound`.
   */
  challenge(values: number[], bound = this.bound): void {
    const point = values.map((value, x) => (this.problem.variables[x].integer ? Math.round(value) : value));
    const { objective, violation } = checkSolution(this.problem, point, 1e-9);
    if (!violation && (this.value === Infinity || this.passes(bound, this.minimised(objective)))) this.offer(point);
  }

  private contradiction(status: Status): string | undefined {
    const { objective, lpBound, dualBound } = this.known;
    if (objective === undefined)
      return status === "optimal" ? "the solver says optimal but gives no solution" : undefined;
    if (status === "infeasible") return `called infeasible, but a feasible point has the value ${objective}`;
    if (status === "unbounded" && lpBound !== undefined) return `called unbounded, against the LP bound ${lpBound}`;
    if (this.passes(this.lpBound)) return `the LP bound ${lpBound} passes the feasible value ${objective}`;
    if (this.passes(this.bound)) return `the dual bound ${dualBound} passes the feasible value ${objective}`;
    if (status === "optimal" && dualBound !== undefined && !this.isProven())
      return `called optimal, but the solution's value is ${objective} and the dual bound ${dualBound}`;
    return undefined;
  }

  /** The outcome with this status, or `wrong` if the numbers contradict it or each other. */
  outcome(status: Status, message?: string): Outcome {
    const contradiction = status === "wrong" ? undefined : this.contradiction(status);
    const text = contradiction ?? message ?? this.known.message;
    // A bound that rounding has carried just past the solution is the solution's value.
    const isPast = this.bound > this.value && !this.passes(this.bound);
    return {
      ...this.known,
      ...this.phaseSeconds(),
      ...(isPast && { dualBound: this.known.objective }),
      status: contradiction ? "wrong" : status,
      sense: this.problem.sense,
      ...(text && { message: text }),
      totalSeconds: this.seconds(),
    };
  }
}
