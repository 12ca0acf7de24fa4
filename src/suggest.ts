import { closest } from "fastest-levenshtein";

/** The message for a name that is not among the `valid` ones, with the nearest that is. */
export function unknownName(kind: string, name: string, valid: readonly string[]): string {
  if (valid.length === 0) return `unknown ${kind} "${name}"`;
  const lowered = valid.map((candidate) => candidate.toLowerCase());
  const typed = name.toLowerCase();
  const completions = typed.length < 3 ? [] : lowered.filter((candidate) => candidate.startsWith(typed));
  const nearest = valid[lowered.indexOf(closest(typed, completions.length > 0 ? completions : lowered))];
  const choices = valid.length <= 20 ? ` (valid: ${valid.join(", ")})` : "";
  return `unknown ${kind} "${name}"; did you mean "${nearest}"?${choices}`;
}
