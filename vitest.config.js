import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// Many tests start two workers of their own, and many wait.
const maxWorkers = Math.max(2, Math.floor(availableParallelism() / 2));

export default defineConfig({
  test: { include: ["test/**/*.test.ts"], testTimeout: 180_000, hookTimeout: 180_000, maxWorkers },
});
