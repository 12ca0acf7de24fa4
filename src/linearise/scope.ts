/** The cut scope: with "objective", a cut that needs a product which the objective lacks is left out. */
import type { Recipe } from "../solve/recipe.js";
import type { Cut } from "./factor.js";
import type { Formulation } from "./model.js";
import { PairIndex } from "./pair-index.js";
import { expand, type TermSink } from "./strategy.js";

export type ScopeFilter = (cuts: Iterable<Cut>) => Iterable<Cut>;

export function scopeFilter({ strategy, atoms, objective }: Formulation, scope: Recipe["cutScope"]): ScopeFilter {
  if (scope === "all") return (cuts) => cuts;
  const present = new PairIndex(atoms.length);
  expand(objective, strategy, atoms, { atom() {}, pair: (a, b) => present.set(a, b, 0) });
  let lacking = false;
  const probe: TermSink = { atom() {}, pair: (a, b) => (lacking ||= present.get(a, b) < 0) };
  return function* (cuts) {
    for (const cut of cuts) {
      lacking = false;
      expand(cut.products, strategy, atoms, probe);
      if (!lacking) yield cut;
    }
  };
}
