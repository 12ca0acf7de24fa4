/** A job's log in memory that two threads share: writing costs the job no system call, and a killed job loses nothing. */

const HEAD_BYTES = 1 << 16;
const TAIL_BYTES = 1 << 16;

/** Keeps the beginning, and the end in a ring. One thread writes and another reads. */
export class SharedLog {
  readonly #written: Float64Array;
  readonly #head: Buffer;
  readonly #tail: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(8 + HEAD_BYTES + TAIL_BYTES)) {
    this.#written = new Float64Array(memory, 0, 1);
    this.#head = Buffer.from(memory, 8, HEAD_BYTES);
    this.#tail = Buffer.from(memory, 8 + HEAD_BYTES);
  }

  /** Bytes written, those left out included. */
  get size(): number {
    return this.#written[0];
  }

  clear(): void {
    this.#written[0] = 0;
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    const start = this.size;
    for (let done = 0; done < bytes.length;) {
      const at = start + done;
      done +=
        at < HEAD_BYTES
          ? bytes.copy(this.#head, at, done)
          : bytes.copy(this.#tail, (at - HEAD_BYTES) % TAIL_BYTES, done);
    }
    this.#written[0] = start + bytes.length;
  }

  read(): string {
    const size = this.size;
    const lost = size - HEAD_BYTES - TAIL_BYTES;
    if (lost <= 0) return Buffer.from(this.memory, 8, size).toString();
    const oldest = lost % TAIL_BYTES;
    const tail = Buffer.concat([this.#tail.subarray(oldest), this.#tail.subarray(0, oldest)]);
    return `${this.#head}\n[${lost} bytes left out]\n${tail}`;
  }
}
