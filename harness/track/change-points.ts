/** Where a noisy series of logarithms moves to another level and stays there: binary segmentation. */
import { median } from "../report/statistics/index.js";

/** A split must explain this many standard errors. */
const LEAST_SCORE = 4;
/** Stand in for the differences that a short series cannot show yet. */
const ASSUMED_DIFFERENCES = [0.04, 0.04, 0.04];
const LEAST_NOISE = 0.01;

/** From successive differences, of which steps are too few to move the median. For normal noise that is 0.954 σ. */
function noiseOf(values: number[]): number {
  const differences = values.slice(1).map((value, index) => Math.abs(value - values[index]));
  return Math.max(LEAST_NOISE, median([...differences, ...ASSUMED_DIFFERENCES]) / 0.954);
}

/** A running median of three drops one bad night and keeps a step where it is. */
function withoutSpikes(values: number[]): number[] {
  return values.map((value, index) =>
    index === 0 || index === values.length - 1 ? value : median(values.slice(index - 1, index + 2)),
  );
}

function splits(values: number[], start: number, end: number, noise: number): number[] {
  const total = values.slice(start, end).reduce((sum, value) => sum + value, 0);
  let best = { at: start, score: 0 };
  for (let at = start + 1, head = values[start]; at < end; head += values[at++]) {
    const [left, right] = [at - start, end - at];
    const score = Math.abs(head / left - (total - head) / right) / (noise * Math.sqrt(1 / left + 1 / right));
    if (score > best.score) best = { at, score };
  }
  if (best.score < LEAST_SCORE) return [];
  return [...splits(values, start, best.at, noise), best.at, ...splits(values, best.at, end, noise)];
}

/** The level from `at` up to `end`, less that from `start` up to `at`. */
export interface ChangePoint {
  start: number;
  at: number;
  end: number;
  size: number;
}

export function changePoints(values: number[], leastSize: number): ChangePoint[] {
  const places = splits(withoutSpikes(values), 0, values.length, noiseOf(values));
  // Small steps go one at a time, so that a creep of several adds up to one that counts.
  for (;;) {
    const points = places.map((at, index) => {
      const [start, end] = [places[index - 1] ?? 0, places[index + 1] ?? values.length];
      return { start, at, end, size: median(values.slice(at, end)) - median(values.slice(start, at)) };
    });
    const sizes = points.map(({ size }) => Math.abs(size));
    const smallest = Math.min(...sizes);
    if (smallest >= leastSize) return points;
    places.splice(sizes.indexOf(smallest), 1);
  }
}
