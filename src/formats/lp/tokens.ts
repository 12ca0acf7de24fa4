/** The tokens of an LP file, made one at a time with a short look ahead. */
import { parseNumber } from "../numbers.js";
import { quote, type Source } from "../source.js";

export interface Token {
  kind: "number" | "name" | "relation" | "symbol" | "end";
  /** A relation is spelt <=, >= or =, however the file has it. */
  text: string;
  line: number;
  /** Whether it is the first on its line, and whether it stands in the first column. */
  first: boolean;
  flush: boolean;
}

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?`;
const SYMBOL = String.raw`<->|->|[-+*^:/[\]]`;
const RELATION = "<=?|>=?|=[<>=]?";
/** Typographic dashes and relations end a name, so that they are refused and not swallowed. */
const NOT_IN_NAME = String.raw`\s\\\-+*^:[\]<>=\x00-\x1f\u2010-\u2015\u2212\u2264\u2265`;
/** Up to eight subscripts such as [1,2] may follow without a space, as Gurobi and Pyomo write them. */
const NAME = String.raw`[^${NOT_IN_NAME}.,;][^${NOT_IN_NAME}]*(?:\[[^\s\\[\]]*\][^${NOT_IN_NAME}]*){0,8}`;
const TOKEN = new RegExp(String.raw`\s*(?:(${NUMBER})|(${SYMBOL})|(${RELATION})|(${NAME})|\\|$|(.))`, "y");

export class Tokens {
  private readonly ahead: Token[] = [];
  private text = "";
  private column = 0;
  /** The line of the token last taken. */
  lastLine = 0;

  constructor(private readonly source: Source) {}

  private scan(): Token {
    for (;;) {
      TOKEN.lastIndex = this.column;
      const [whole, number, symbol, relation, name, stray] = TOKEN.exec(this.text) ?? [];
      const { line } = this.source;
      if (stray)
        this.source.fail(`unexpected ${quote(stray)}${stray === "," ? "; write a decimal point and no commas" : ""}`);
      const text =
        number ?? symbol ?? name ?? (relation && (/</.test(relation) ? "<=" : />/.test(relation) ? ">=" : "="));
      if (text) {
        const first = this.column === 0;
        this.column = TOKEN.lastIndex;
        const kind = number ? "number" : symbol ? "symbol" : name ? "name" : "relation";
        return { kind, text, line, first, flush: first && whole === text };
      }
      const next = this.source.nextLine();
      if (next === undefined) return { kind: "end", text: "", line, first: true, flush: true };
      [this.text, this.column] = [next, 0];
    }
  }

  peek(offset = 0): Token {
    while (this.ahead.length <= offset) this.ahead.push(this.scan());
    return this.ahead[offset];
  }

  next(): Token {
    const token = this.ahead.shift() ?? this.scan();
    this.lastLine = token.line;
    return token;
  }

  /** Takes the next token if it is this symbol. */
  accept(symbol: string): boolean {
    return this.peek().text === symbol && Boolean(this.next());
  }

  /** Takes any run of signs. Gives 0 if there is none. */
  signs(): number {
    let sign = 0;
    while (isSign(this.peek())) sign = (sign || 1) * (this.next().text === "-" ? -1 : 1);
    return sign;
  }

  /** A number with its signs, which may be infinite. */
  value(what: string): number {
    const sign = this.signs() || 1;
    const value = parseNumber(this.peek().text);
    if (Number.isNaN(value)) this.expected(`a number for ${what}`);
    this.next();
    return sign * value + 0;
  }

  /** Fails at the token last taken. */
  fail(cause: string): never {
    return this.source.fail(cause, this.lastLine);
  }

  expected(what: string): never {
    const { kind, text, line } = this.peek();
    if (kind === "end") this.source.fail(`the file ends where ${what} should follow; is it cut off?`, line);
    const after = line > this.lastLine && this.lastLine > 0 ? ` after line ${this.lastLine}` : "";
    return this.source.fail(`expected ${what}${after}, found ${quote(text)}`, line);
  }
}

export function isSign({ text }: Token): boolean {
  return text === "+" || text === "-";
}
