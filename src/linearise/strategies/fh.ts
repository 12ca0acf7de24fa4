/**
 * Strategy FH (§3.3): both integers of a product become bits. A pair of bits has one Fortet variable, b_is·b_is is b_is,
 * and a bit times a continuous variable is H's v_isj.
 */
import type { Strategy } from "../strategy.js";

const multiply: Strategy["multiply"] = (sink, atoms, a, b, coefficient) => {
  const left = atoms[a].bits;
  const right = atoms[b].bits;
  if (left.length > 0) for (let s = 0; s < left.length; s++) multiply(sink, atoms, left[s], b, coefficient * (1 << s));
  else if (right.length > 0)
    for (let t = 0; t < right.length; t++) multiply(sink, atoms, a, right[t], coefficient * (1 << t));
  else if (a === b && atoms[a].isBit) sink.atom(a, coefficient);
  else sink.pair(a, b, coefficient);
};

export const fh: Strategy = {
  name: "FH",
  description: "Fortet and Harjunkoski et al.: one variable for each pair of bits",
  multiply,
};
