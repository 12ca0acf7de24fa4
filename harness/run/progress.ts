/** A bar on a terminal, and plain lines at growing intervals anywhere else. Both go to standard error. */
import { SingleBar } from "cli-progress";
import { duration } from "./wording.js";

export class Progress {
  readonly #start = performance.now();
  readonly #bar?: SingleBar;
  #nextLineAt = 5;
  #done = 0;
  #detail = "";

  constructor(private readonly total: number) {
    if (!process.stderr.isTTY || total === 0) return;
    this.#bar = new SingleBar({ format: "{bar} {text}", barsize: 20, clearOnComplete: true, fps: 5 });
    this.#bar.start(total, 0, { text: this.#text() });
  }

  get #elapsed(): number {
    return (performance.now() - this.#start) / 1000;
  }

  #text(): string {
    const [done, left] = [this.#done, this.total - this.#done];
    const timeLeft = done > 0 && left > 0 ? `, about ${duration((this.#elapsed / done) * left)} left` : "";
    return `${done}/${this.total} jobs${timeLeft}${this.#detail && ` (${this.#detail})`}`;
  }

  update(done: number, detail: string): void {
    [this.#done, this.#detail] = [done, detail];
    if (this.#bar) return this.#bar.update(done, { text: this.#text() });
    if (this.#elapsed < this.#nextLineAt && done < this.total) return;
    this.#nextLineAt = this.#elapsed + Math.min(Math.max(5, this.#elapsed / 10), 600);
    console.error(this.#text());
  }

  /** Prints a line above the bar. */
  say(line: string): void {
    console.error(this.#bar ? `\r\x1b[2K${line}` : line);
  }

  stop(): void {
    this.#bar?.stop();
  }
}
