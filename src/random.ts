/** Seeded random numbers. They come from integer arithmetic alone, so every machine gives the same. */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";

export interface Random {
  /** Uniform on min … max, both included. */
  integer(min: number, max: number): number;
  /** Uniform on [0, 1). It always takes one draw from the stream. */
  fraction(): number;
  /** Shuffles in place, and returns `items`. */
  shuffle<T>(items: T[]): T[];
}

/** The seed counts modulo 2^32. */
export function createRandom(seed: number): Random {
  const stream = mersenne(seed | 0);
  const integer = (min: number, max: number): number => uniformInt(stream, min, max);
  return {
    integer,
    fraction: () => (stream.next() >>> 0) / 0x1_0000_0000,
    shuffle(items) {
      for (let last = items.length - 1; last > 0; last--) {
        const other = integer(0, last);
        [items[last], items[other]] = [items[other], items[last]];
      }
      return items;
    },
  };
}
