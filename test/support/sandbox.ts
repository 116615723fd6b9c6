import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { expect } from "vitest";

const scratch = process.env.SW_TEST_SCRATCH;

/** The package as this run built it. */
export const PACKAGE = join(scratch, "specwarden");

/** Whether the git on the PATH is at least this version. */
export const gitIsAtLeast = (version: string) =>
  spawnSync("git", ["version"], { encoding: "utf8" })
    .stdout.split(" ")[2]
    .localeCompare(version, "en", { numeric: true }) >= 0;

/** A folder driven with real git and the built command. */
export class Sandbox {
  constructor(
    readonly dir: string,
    readonly env: Record<string, string>,
  ) {
    fs.mkdirSync(dir, { recursive: true });
  }

  /** Another folder, or the same one with other variables. */
  in(path: string, env = {}) {
    return new Sandbox(resolve(this.dir, path), { ...this.env, ...env });
  }

  run(command: string, args: string[], input = "") {
    const result = spawnSync(command, args, {
      cwd: this.dir,
      env: this.env,
      input,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (result.error) throw result.error;
    return { code: result.status, stdout: result.stdout, stderr: result.stderr, output: result.stdout + result.stderr };
  }

  /** Runs a command that must succeed, and returns its standard output. */
  ok(command: string, ...args: string[]) {
    const { code, stdout, output } = this.run(command, args);
    expect(code, `${command} ${args.join(" ")}\n${output}`).toBe(0);
    return stdout.trimEnd();
  }

  git = (...args: string[]) => this.ok("git", ...args);
  sw = (...args: string[]) => this.ok("sw", ...args);

  /** The JSON document of `sw ... --json`, plus `code` and the `rules` of its findings. */
  json(...args: string[]) {
    const { code, stdout, stderr } = this.run("sw", [...args, "--json"]);
    expect(stderr).toBe("");
    const reply = JSON.parse(stdout);
    return { ...reply, code, rules: reply.findings.map((finding) => finding.rule) };
  }

  path = (path: string) => join(this.dir, path);
  has = (path: string) => fs.existsSync(this.path(path));
  read = (path: string) => fs.readFileSync(this.path(path), "utf8");
  bytes = (path: string) => fs.readFileSync(this.path(path));
  remove = (path: string) => fs.rmSync(this.path(path), { recursive: true });

  /** Writes files by path. One that starts with `#!` is made executable. */
  write(files: Record<string, string | Buffer>) {
    for (const [path, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(path)), { recursive: true });
      fs.writeFileSync(this.path(path), content, { mode: content.toString().startsWith("#!") ? 0o755 : 0o644 });
    }
    return this;
  }

  replace(path: string, old: string, text: string) {
    expect(this.read(path)).toContain(old);
    return this.write({ [path]: this.read(path).replace(old, () => text) });
  }

  configure = (settings: object) => this.write({ ".specweave/config.json": JSON.stringify(settings, null, 2) });

  /** `git status --porcelain`: empty when nothing was written. */
  changes = () => this.git("status", "--porcelain", "--untracked-files=all");

  /** Commits everything, and returns the commit. */
  commit(...flags: string[]) {
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message", "Work", ...flags);
    return this.git("rev-parse", "HEAD");
  }

  /** Runs git, by default to commit everything, expects it to fail, and returns what it said. */
  refused(...args: string[]) {
    if (args.length === 0) this.git("add", "--all");
    const { code, output } = this.run("git", args.length > 0 ? args : ["commit", "--message", "Work"]);
    expect(code, output).not.toBe(0);
    return output;
  }
}

/** An empty folder with a home of its own. */
export function emptyFolder(name = "app") {
  const home = fs.mkdtempSync(join(scratch, "case-"));
  fs.writeFileSync(
    join(home, ".gitconfig"),
    "[user]\nname = Dev\nemail = dev@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n[maintenance]\nauto = false\n[core]\nfsync = none\n",
  );
  const PATH = [join(PACKAGE, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  return new Sandbox(join(home, name), {
    HOME: home,
    PATH,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_EDITOR: "true",
    ...(process.env.REF_FORMAT && { GIT_DEFAULT_REF_FORMAT: process.env.REF_FORMAT }),
    LANG: "C.UTF-8",
  });
}

/** A git repository with these files in its first commit. */
export function repository(files = {}) {
  const repo = emptyFolder().write({ "README.md": "# App\n", ...files });
  repo.git("init", "--quiet");
  repo.commit();
  return repo;
}

/** A repository with a committed project and no hooks. */
export const project = (files = {}) => repository({ ".specweave/config.json": "{}\n", ...files });

/** A repository that held these files when it took up Specwarden, with the hooks installed. */
export function guarded(files = {}) {
  const repo = repository(files);
  repo.sw("init");
  repo.commit();
  return repo;
}
