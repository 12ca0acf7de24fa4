import type { Highs } from "highs";
import type { Deadline } from "../deadline.js";
import type { NormalForm } from "../problem/normal-form.js";

export function localSearch(_highs: Highs, _form: NormalForm, _deadline: Deadline): number[] | undefined {
  return undefined;
}
