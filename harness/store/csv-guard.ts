/** An apostrophe keeps a spreadsheet from taking text for a formula or a number. Reading takes it off again. */

/** What starts a formula, in full width too; white space, which may be trimmed to reveal one; and the guard itself. */
const RISKY_START = /^[=+\-@\uFF1D\uFF0B\uFF0D\uFF20\s']/;

/** Such as the name 0067 or the hash 12345e6789012345, of which a spreadsheet would save other digits. */
const NUMBER_LIKE = /^\d+([.,]\d+)?(e[+-]?\d+)?$/i;

export function guardFormula(text: string): string {
  return RISKY_START.test(text) ? `'${text}` : text;
}

/** For text that identifies something, and so must come back letter for letter. */
export function guardName(text: string): string {
  return NUMBER_LIKE.test(text) ? `'${text}` : guardFormula(text);
}

export function unguard(text: string): string {
  const rest = text.slice(1);
  return text.startsWith("'") && guardName(rest) === text ? rest : text;
}
