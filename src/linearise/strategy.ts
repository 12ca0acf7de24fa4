/** A strategy says what a product of two atoms is. Everything else is common to all of them. */
import type { NormalForm } from "../problem/normal-form.js";
import type { Recipe } from "../solve/recipe.js";
import type { AtomInfo } from "./atoms.js";
import type { Atom, Cut, Product } from "./factor.js";

/** Where an expansion goes. */
export interface TermSink {
  /** Adds coefficient·a. */
  atom(a: Atom, coefficient: number): void;
  /** Adds coefficient times the one column that stands for a·b, tied to a and b by McCormick's rows. */
  pair(a: Atom, b: Atom, coefficient: number): void;
}

export interface Strategy {
  name: string;
  description: string;
  /** Writes coefficient·a·b as atoms and pairs. A pair is exact where one of its two atoms is 0 or 1. */
  multiply(sink: TermSink, atoms: AtomInfo[], a: Atom, b: Atom, coefficient: number): void;
  /** The quadratic part of the objective. By default each product is shared half and half between its factors. */
  objective?(form: NormalForm, atoms: AtomInfo[]): Product[];
  /**
   * With this, integers keep their own columns instead of being replaced by bits, the root LP has no bits, and only the
   * linking rows that something presses against are written. It gives the rows that then make the MILP exact.
   */
  ties?(form: NormalForm, atoms: AtomInfo[]): Iterable<Cut>;
  /** Another strategy whose cut families apply to this one too. */
  cutsOf?: string;
  /** Departures from no cuts, added outright, without tightening, a start or shrinking. */
  defaults?: Partial<Omit<Recipe, "strategy">>;
}

/** The one place that multiplies factors out. Returns the constant. */
export function expand(products: Product[], strategy: Strategy, atoms: AtomInfo[], sink: TermSink): number {
  let constant = 0;
  for (let p = 0; p < products.length; p++) {
    const { weight, left, right } = products[p];
    constant += weight * left.constant * right.constant;
    if (left.constant !== 0)
      for (let l = 0; l < right.atoms.length; l++)
        sink.atom(right.atoms[l], weight * left.constant * right.coefficients[l]);
    for (let k = 0; k < left.atoms.length; k++) {
      const scale = weight * left.coefficients[k];
      if (right.constant !== 0) sink.atom(left.atoms[k], scale * right.constant);
      for (let l = 0; l < right.atoms.length; l++)
        strategy.multiply(sink, atoms, left.atoms[k], right.atoms[l], scale * right.coefficients[l]);
    }
  }
  return constant;
}
