/** Which calibration samples a run keeps. */
import { expect, test, vi } from "vitest";
import { runPool } from "../../harness/run/pool.js";

vi.mock("../../harness/run/worker/worker.js", () => ({
  Worker: class {
    samples = 0;
    calibrate = async () => (this.samples++ === 0 ? { seconds: 0.09, cold: true } : { seconds: 0.03, cold: false });
    run = async () => ({ outcome: { status: "optimal" } });
    stop() {}
  },
}));

test("a worker's cold sample is dropped, and a run of one job still has a sample", async () => {
  const kept = [];
  await runPool([{}], {
    workers: 1,
    plugins: [],
    signal: new AbortController().signal,
    onResult() {},
    onCalibration: ({ seconds }) => kept.push(seconds),
  });
  expect(kept).toEqual([0.03]);
});
