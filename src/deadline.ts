/** The seconds that are left, never negative. */
export type Deadline = () => number;

export function deadlineIn(seconds: number): Deadline {
  const end = performance.now() + 1000 * seconds;
  return () => Math.max(0, (end - performance.now()) / 1000);
}
