import { warning } from "../../findings.js";
import { gitVersion } from "../../git/installation.js";
import type { Check, Diagnosis } from "./check.js";

/** The first git whose `rev-parse` knows `--end-of-options`. */
const OLDEST_GIT = "2.30";
const OLDEST_NODE = "20.19";

function versionOf(tool: string, version: string, oldest: string): Diagnosis {
  const message = `${tool} ${version} is too old: Specwarden needs ${oldest}.`;
  const tooOld = version.localeCompare(oldest, "en", { numeric: true }) < 0;
  return {
    fine: `${tool} ${version}`,
    problems: tooOld ? [warning("version-too-old", message, { fix: `Install ${tool} ${oldest} or later.` })] : [],
  };
}

export const git: Check = async ({ repo }) => versionOf("git", await gitVersion(repo), OLDEST_GIT);

export const node: Check = async () => versionOf("Node.js", process.versions.node, OLDEST_NODE);
