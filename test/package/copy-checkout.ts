import { spawnSync } from "node:child_process";
import { cpSync, existsSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { ROOT, scratchFolder } from "../support/environment.js";

/** What a fresh clone would hold, with the changes not yet committed. */
export function checkoutFiles() {
  const git = spawnSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  const listed = git.status === 0 ? git.stdout.split("\0").filter((file) => file && existsSync(join(ROOT, file))) : [];
  return listed.length > 0
    ? listed
    : globSync("**", { cwd: ROOT, dot: true, ignore: ["node_modules", "dist", ".git", ".cache"] });
}

/** A scratch copy with the dependencies linked in, where building or running disturbs no other test. */
export function copyCheckout() {
  const copy = join(scratchFolder(), "miqp-bench");
  for (const file of checkoutFiles()) cpSync(join(ROOT, file), join(copy, file));
  symlinkSync(realpathSync(join(ROOT, "node_modules")), join(copy, "node_modules"), "junction");
  return copy;
}
