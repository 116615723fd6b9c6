import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Builds the package once per run, in a folder that also holds the run's scratch repositories. */
export default function setup() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "specwarden-test-")));
  execFileSync(process.execPath, ["scripts/build.mjs", "--into", join(scratch, "specwarden")], { stdio: "inherit" });
  process.env.SW_TEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true });
}
