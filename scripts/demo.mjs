// Usage: node scripts/demo.mjs [BUILT-PACKAGE]
// Does a day's work in a temporary copy of .specweave.example, and fails if any step goes otherwise than it says.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const command = resolve(process.argv[2] ?? root, "dist/sw.js");
if (!fs.existsSync(command)) fail(`${command} is missing. Build it:  npm run build`);

const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "specwarden-demo-")));
const repo = join(home, "tool-library");
const coloured = process.stdout.isTTY && !process.env.NO_COLOR;
const paint = (code, text) => (coloured ? `\x1b[${code}m${text}\x1b[0m` : text);

// The reader's own git settings, such as a hooks folder or commit signing, must not change the story.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"))),
  PATH: [join(home, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
  GIT_CONFIG_GLOBAL: join(home, "gitconfig"),
  GIT_CONFIG_NOSYSTEM: "1",
  FORCE_COLOR: coloured ? "1" : "0",
};

function fail(message) {
  console.error(`\nThe demo failed. ${message}`);
  process.exit(1);
}

const say = (text) => console.log(`\n${paint(36, `# ${text}`)}`);

/** Shows a command line and runs it. It must succeed, or else be refused by the rule `refusedBy`. */
function run(line, { refusedBy, shows = refusedBy ?? "" } = {}) {
  console.log(paint(1, `$ ${line}`));
  const { status, stdout, error } = spawnSync("sh", ["-c", `exec 2>&1; ${line}`], { cwd: repo, env, encoding: "utf8" });
  if (error) fail(error.message);
  process.stdout.write(stdout);
  if (status !== (refusedBy ? 1 : 0))
    fail(`That should ${refusedBy ? "be refused" : "succeed"}, and it exited ${status}.`);
  if (!stdout.includes(shows)) fail(`That should show "${shows}".`);
}

const commit = (message, expected) => run(`git add -A && git commit -qm "${message}"`, expected);

const append = (path, text) => fs.appendFileSync(join(repo, path), text);

const CRITERION = `
### US-001: Hear by text

- [ ] **AC-US1-01**: A member who gave a phone number is reminded by text
`;
const CODE = `
export const channelFor = ({ phone }) => (phone ? "text" : "email");
`;
const TEST = `import assert from "node:assert/strict";
import { test } from "node:test";
import { channelFor } from "../src/reminders.mjs";

test("0005/AC-US1-01 texts a member who gave a number", () => {
  assert.equal(channelFor({ phone: "555-0100" }), "text");
});
`;

fs.cpSync(join(root, ".specweave.example"), repo, { recursive: true });
fs.mkdirSync(join(home, "bin"));
fs.symlinkSync(command, join(home, "bin/sw"));
fs.writeFileSync(env.GIT_CONFIG_GLOBAL, "[user]\nname = Dev\nemail = dev@example.com\n[init]\ndefaultBranch = main\n");

say("A library that lends tools has shipped three increments. It takes up Specwarden.");
run("git init -q && sw init");
commit("Take up Specwarden");

say("Each criterion can be traced to the vision that it serves.");
run("sw trace 0003/AC-US1-01", { shows: "VISION-001" });

say("Work starts with an increment, on a branch.");
run("git switch -qc text-reminders");
run('sw inc "Text reminders" --task "Ask members for a phone number"');
append(".specweave/increments/0005-text-reminders/spec.md", CRITERION);
run("sw task add --from-criteria");
commit("Plan text reminders");

say("One thing at a time: a second increment is refused.");
run('sw inc "Dark mode"', { refusedBy: "one-open-increment" });

say("An accepted decision says email only. Someone edits it, and git refuses the commit.");
const record = join(repo, ".specweave/docs/internal/architecture/adr/0004-remind-by-email.md");
fs.writeFileSync(record, fs.readFileSync(record, "utf8").replace("by email only", "by email and by text"));
run("git status --short", { shows: "0004-remind-by-email.md" });
commit("Allow texts", { refusedBy: "decision-sealed" });

say("The edit becomes a new decision, and the old one stays on record.");
run('sw adr supersede 4 "Remind by email and by text" --from-edit');
commit("Decide to remind by text too");
run("sw adr list", { shows: "Remind by email and by text" });

say("The increment closes when its tasks are done, and not before.");
run("sw task done 1");
run("sw done", { refusedBy: "increment-unfinished" });
run("sw task done 2");

say("Nor is a tick enough: this project wants a passing test for each criterion.");
run("sw done", { refusedBy: "criterion-unproven" });

say("With the code and a test that names the criterion, it closes.");
append("src/reminders.mjs", CODE);
append("test/channel.test.mjs", TEST);
run("sw verify", { shows: "1 of 1 criterion proven" });
run("sw done");
commit("Ship text reminders");

say("The living docs show it.");
run("sw sync");
run("grep -A4 '## Shipped' .specweave/docs/living/README.md", { shows: "Text reminders" });

say("What the branch means, for its reviewer.");
run("sw diff main..HEAD", { shows: "superseded by ADR-0006" });

console.log(`\nThe living docs start at ${join(repo, ".specweave/docs/living/README.md")}`);
console.log(`The repository is yours to play in. To remove it:  rm -rf ${home}`);
