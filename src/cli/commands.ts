import type { Command } from "commander";

interface Entry {
  name: string;
  group: string;
  summary: string;
  load: () => Promise<{ define(command: Command): void }>;
}

const group = (title: string, entries: [name: string, summary: string, load: Entry["load"]][]): Entry[] =>
  entries.map(([name, summary, load]) => ({ name, group: title, summary, load }));

/** Every command, in the order of `sw --help`. */
export const COMMANDS: Entry[] = [
  ...group("Every day", [
    ["inc", "Open a numbered increment: spec, plan and tasks", () => import("./commands/inc.js")],
    ["status", "Show the open work and the next step", () => import("./commands/status.js")],
    ["task", "Add, tick and list the tasks of an increment", () => import("./commands/task.js")],
    ["done", "Close an increment whose work is finished", () => import("./commands/done.js")],
    ["adr", "Record, decide and supersede decisions", () => import("./commands/adr.js")],
  ]),
  ...group("Increments", [
    ["do", "Show the next task, with its criteria and the decisions in force", () => import("./commands/do.js")],
    ["context", "Print what is needed to pick the work up, within a budget", () => import("./commands/context.js")],
    ["progress", "Show one increment in detail", () => import("./commands/progress.js")],
    ["validate", "Check that an increment is complete and consistent", () => import("./commands/validate.js")],
    [
      "test-plan",
      "Write a test case for each criterion, with the gaps and the mix",
      () => import("./commands/test-plan.js"),
    ],
    ["verify", "Run the tests, and record which criteria they prove", () => import("./commands/verify.js")],
    ["start", "Start an increment from the backlog", () => import("./commands/start.js")],
    ["pause", "Pause an active increment", () => import("./commands/pause.js")],
    ["resume", "Resume a paused increment", () => import("./commands/resume.js")],
    ["assign", "Give an increment to another owner, or take it over", () => import("./commands/assign.js")],
    ["close", "Close an unfinished increment, with the reason on record", () => import("./commands/close.js")],
    ["reopen", "Make a closed increment active again, as after a review", () => import("./commands/reopen.js")],
    ["rename", "Give an increment a new title and folder name", () => import("./commands/rename.js")],
    ["next", "Close the finished increment and start the next", () => import("./commands/next.js")],
    ["archive", "Move closed increments to the archive", () => import("./commands/archive.js")],
  ]),
  ...group("Graph", [
    ["new", "Create a vision, an epic, a capability, a delta or the like", () => import("./commands/new.js")],
    ["mark", "Take a planning artifact to a later phase", () => import("./commands/mark.js")],
    ["list", "List the artifacts, or those of one kind", () => import("./commands/list.js")],
    ["show", "Show one artifact, with its links both ways", () => import("./commands/show.js")],
    ["search", "Find artifacts by their words", () => import("./commands/search.js")],
    ["trace", "Follow an artifact up to its intent and down to its tasks", () => import("./commands/trace.js")],
    ["impact", "List all that depends on an artifact", () => import("./commands/impact.js")],
    ["ready", "List the unblocked work by priority, and what blocks the rest", () => import("./commands/ready.js")],
    ["graph", "Draw the links as Mermaid, DOT or JSON", () => import("./commands/graph.js")],
    ["gaps", "Find missing links, cycles and work on superseded decisions", () => import("./commands/gaps.js")],
  ]),
  ...group("Guard", [
    ["check", "Run the rules on a change, a range of commits or the whole tree", () => import("./commands/check.js")],
    ["audit", "List every breach, waiver and seal in history", () => import("./commands/audit.js")],
    ["waive", "Put an exception to a rule on the record", () => import("./commands/waive.js")],
    ["renumber", "Give one of two holders of a number the next free one", () => import("./commands/renumber.js")],
  ]),
  ...group("Documents", [
    ["intent", "Record and verify decisions on design intent", () => import("./commands/intent.js")],
    ["sync", "Rebuild the living docs", () => import("./commands/sync.js")],
    ["site", "Build the docs as a static site, or serve it", () => import("./commands/site.js")],
  ]),
  ...group("Code", [
    ["diff", "Say what a change means for the specs and decisions", () => import("./commands/diff.js")],
    ["why", "Show the decisions, requirements and increments behind a file", () => import("./commands/why.js")],
    ["test-strategy", "Say what to test first, for the whole repository", () => import("./commands/test-strategy.js")],
    ["drift", "List documents whose code has changed since they did", () => import("./commands/drift.js")],
  ]),
  ...group("Repositories", [
    ["repos", "Add, list and clone the repositories inside this one", () => import("./commands/repos.js")],
    ["save", "Commit and push each repository that has changes", () => import("./commands/save.js")],
    ["tracker", "Sync with GitHub Issues, Jira or Azure DevOps", () => import("./commands/tracker.js")],
  ]),
  ...group("Set-up", [
    ["init", "Set Specwarden up in this repository", () => import("./commands/init.js")],
    ["adopt", "Survey an existing repository, and take it on as it is", () => import("./commands/adopt.js")],
    ["update", "Bring the hooks, pipelines and installed files to this version", () => import("./commands/update.js")],
    ["hooks", "Install, remove or inspect the git hooks", () => import("./commands/hooks.js")],
    ["plugin", "Add, list and remove plugins, and see what they run", () => import("./commands/plugin.js")],
    ["doctor", "Check the set-up and the project, and repair what is safe", () => import("./commands/doctor.js")],
    [
      "completion",
      "Print a script that completes commands and IDs in a shell",
      () => import("./commands/completion.js"),
    ],
  ]),
];
