/** Tables of text, for a terminal and for Markdown. */

export interface TextTable {
  header: string[];
  /** By column; left where none is given. */
  align?: ("left" | "right")[];
  /** Raw text: the renderers do the escaping. */
  rows: (string | { text: string; bold?: boolean })[][];
}

/** One line, without the control characters that a terminal would obey. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}

/** An underscore between letters or digits is no emphasis, so QPLIB_0067 stays readable in the source. */
export function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*[\]<>|&~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");
}

function padded(lines: string[][], align: TextTable["align"], leastWidth: number): string[][] {
  const widths = lines[0].map((_, column) =>
    lines.reduce((width, line) => Math.max(width, line[column].length), leastWidth),
  );
  return lines.map((line) =>
    line.map((text, column) =>
      align?.[column] === "right" ? text.padStart(widths[column]) : text.padEnd(widths[column]),
    ),
  );
}

/** Aligned columns, with a star before each bold entry. No final newline. */
export function plainTable({ header, align, rows }: TextTable): string {
  const body = rows.map((row) =>
    row.map((entry) => (typeof entry === "string" ? oneLine(entry) : (entry.bold ? "*" : "") + oneLine(entry.text))),
  );
  const [head, ...lines] = padded([header.map(oneLine), ...body], align, 0);
  const rule = head.map((text) => "-".repeat(text.length));
  return [head, rule, ...lines].map((line) => line.join("  ").trimEnd()).join("\n");
}

/** A GitHub-flavoured table. No final newline. */
export function markdownTable({ header, align, rows }: TextTable): string {
  const body = rows.map((row) =>
    row.map((entry) => {
      if (typeof entry === "string") return escapeMarkdown(entry);
      return entry.bold ? `**${escapeMarkdown(entry.text)}**` : escapeMarkdown(entry.text);
    }),
  );
  const rule = header.map((_, column) => (align?.[column] === "right" ? "--:" : "---"));
  return [header.map(escapeMarkdown), rule, ...body].map((line) => `| ${line.join(" | ")} |`).join("\n");
}
