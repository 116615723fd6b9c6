import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Builds the package once per run, in a folder that also holds the run's scratch repositories. */
export default function setup() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "specwarden-test-")));
  execFileSync(process.execPath, ["scripts/build.mjs", "--into", join(scratch, "specwarden")], { stdio: "inherit" });
  process.env.SW_TEST_SCRATCH = scratch;
  // Removing thousands of repositories synchronously would keep vitest from stopping its last worker in time.
  return () => rm(scratch, { recursive: true, force: true });
}
