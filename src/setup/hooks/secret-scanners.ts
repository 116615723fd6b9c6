import { spawnSync } from "node:child_process";
import { basename, delimiter, dirname, isAbsolute, join } from "node:path";
import { isRecord } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import { slashed } from "../../base/lib/paths.js";
import { parseJson } from "../../base/text/json.js";
import { isExecutable, namesIn, pathExists, textAt } from "./files.js";

/** Where a secret is and of what kind. Its text is never read, so it cannot be shown. */
export interface Leak {
  file: string;
  line: number;
  kind: string;
}

export interface Scanner {
  name: string;
  /** Scans the files of a folder, and may write its report to `report`. */
  scan(folder: string, report: string): Leak[];
}

const RECOMMENDED = JSON.stringify({ rules: [{ id: "@secretlint/secretlint-rule-preset-recommend" }] });
const SECRETLINT_BIN = "node_modules/secretlint/bin/secretlint.js";

/** Runs a scanner without a shell, and returns the entries of its report. No report is a failure, never a pass. */
function run(name: string, root: string, [command = "", ...args]: string[], report: string): Record<string, unknown>[] {
  // A desktop client's PATH has no node for the scanner's first line to find.
  const env = { ...process.env, PATH: [process.env.PATH, dirname(process.execPath)].join(delimiter) };
  const { status, stderr, error } = spawnSync(command, args, { cwd: root, env, encoding: "utf8", windowsHide: true });
  const { value } = parseJson(textAt(report));
  if (status === 0 && Array.isArray(value)) return value.filter(isRecord);
  const lines = (error?.message ?? stderr).split("\n").filter((line) => line.trim() && !/^\s+at /.test(line));
  throw failed(name, lines.slice(0, 3).join(" ") || "it wrote no report.");
}

const failed = (name: string, reason: string): Error =>
  badInput("secret-scan", `${name} could not scan the staged documents: ${reason}`, {
    fix: `Mend ${name} or its configuration, then commit again.`,
  });

const secretlint = (root: string, command: string[]): Scanner => ({
  name: "secretlint",
  scan(folder, report) {
    const configured = namesIn(root).some((name) => name.startsWith(".secretlintrc"));
    const rules = configured ? [] : ["--secretlintrcJSON", RECOMMENDED];
    const args = [...rules, "--format", "json", "--output", report, `${slashed(folder)}/*`];
    const results = run("secretlint", root, [...command, ...args], report);
    if (results.length < namesIn(folder).length) throw failed("secretlint", "it passed some of them by.");
    return results.flatMap(({ filePath, messages }) =>
      (Array.isArray(messages) ? messages : [])
        .filter((message) => message.severity === "error")
        .map(({ loc, messageId }) => ({ file: basename(String(filePath)), line: loc.start.line, kind: messageId })),
    );
  },
});

const gitleaks = (root: string, command: string): Scanner => ({
  name: "gitleaks",
  scan(folder, report) {
    const config = join(root, ".gitleaks.toml");
    const args = ["detect", "--no-git", "--redact", "--exit-code", "0", "--source", folder];
    args.push("--report-format", "json", "--report-path", report, ...(pathExists(config) ? ["--config", config] : []));
    return run("gitleaks", root, [command, ...args], report).map(({ File, StartLine, RuleID }) => ({
      file: basename(String(File)),
      line: Number(StartLine),
      kind: String(RuleID),
    }));
  },
});

/** The repository's secretlint, else the PATH's, else gitleaks. Nothing is downloaded, and no setting names one. */
export function findScanner(root: string): Scanner | undefined {
  // A relative entry would let a committed file be the command.
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  const onPath = (name: string): string | undefined =>
    folders.map((folder) => join(folder, process.platform === "win32" ? `${name}.exe` : name)).find(isExecutable);
  // On Windows a global package lies beside its command, a batch file that only a shell could start.
  const script = [root, ...folders].map((folder) => join(folder, SECRETLINT_BIN)).find(pathExists);
  if (script) return secretlint(root, [process.execPath, script]);
  const lint = onPath("secretlint");
  if (lint) return secretlint(root, [lint]);
  const leaks = onPath("gitleaks");
  return leaks ? gitleaks(root, leaks) : undefined;
}
