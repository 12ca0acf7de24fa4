import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { loadPlan } from "../../harness/config/index.js";
import { configSchema, readConfig } from "../../harness/config/schema.js";
import { ROOT } from "../support/environment.js";

const jsonSchema = z.toJSONSchema(configSchema, { io: "input", target: "draft-7" });

test("config.schema.json is current (renew it with: npx vitest run test/config/schema -u)", async () => {
  await expect(`${JSON.stringify(jsonSchema, null, 2)}\n`).toMatchFileSnapshot(join(ROOT, "config.schema.json"));
});

test("every key has a description for editors, and a place in the config reference", () => {
  const page = readFileSync(join(ROOT, "docs/config.md"), "utf8");
  const keys = Object.entries(jsonSchema.properties).filter(([key]) => key !== "$schema");
  expect(keys.length).toBeGreaterThan(15);
  expect(keys.filter(([key, { description }]) => !description || !page.includes(`\`${key}\``))).toEqual([]);
});

test.each(readdirSync(join(ROOT, "configs"), { recursive: true }).filter((name) => name.endsWith(".yaml")))(
  "configs/%s fits the schema",
  (name) => {
    expect(readConfig(join(ROOT, "configs", name)).config.instances).not.toHaveLength(0);
  },
);

test.each(["paper", "nightly", "study/ablation", "study/ingredients", "study/bits"])(
  "configs/%s.yaml, which no test runs whole, gives a plan",
  async (name) => {
    expect((await loadPlan(join(ROOT, "configs", `${name}.yaml`))).jobs.length).toBeGreaterThan(100);
  },
);
