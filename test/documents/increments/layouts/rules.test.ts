import { expect, test } from "vitest";
import { rulesBroken, settings, waiver, without } from "../../../support/judge.js";
import { LAYOUTS } from "./support.js";

const CHANGE = "openspec/changes/add-export";
const ARCHIVED = "openspec/changes/archive/2026-03-01-add-export";
const HALF = "- [x] 1.1 Plan\n- [ ] 1.2 Write\n";
const UNFINISHED = ["increment-unfinished"];

const work = (folder: string, tasks = HALF, more = {}) => ({ [`${folder}/tasks.md`]: tasks, ...more });
const moved = (from: string, to: string, tasks = HALF) => ({ ...without(work(from)), ...work(to, tasks) });
const recorded = (folder: string, metadata: object) => ({ [`${folder}/metadata.json`]: JSON.stringify(metadata) });
const limited = settings({ layouts: [{ layout: "spec-kit", limit: 1 }, "kiro"] });

const V3 = ".specweave/increments/0001-a";
const v3 = { [`${V3}/spec.md`]: "# A\n## Tasks\n### T-01 Plan\n", ...recorded(V3, { status: "active" }) };

test.each([
  ["a change is archived unfinished", work(CHANGE), moved(CHANGE, ARCHIVED), UNFINISHED],
  ["it is archived finished", work(CHANGE), moved(CHANGE, ARCHIVED, "- [x] 1.1 Plan\n"), []],
  [
    "it is archived with a reason",
    work(CHANGE),
    { ...moved(CHANGE, ARCHIVED), ...recorded(ARCHIVED, { closure: { reason: "Cut" } }) },
    [],
  ],
  [
    "it loses its tasks on the way",
    work(CHANGE),
    { ...without(work(CHANGE)), [`${ARCHIVED}/proposal.md`]: "" },
    UNFINISHED,
  ],
  ["it arrives in the archive", {}, work(ARCHIVED), UNFINISHED],
  ["an old breach in the archive is edited", work(ARCHIVED), work(ARCHIVED, `${HALF}\n`), []],
  ["it is deleted", work(CHANGE), without(work(CHANGE)), UNFINISHED],
  ["it is renamed", work(CHANGE), moved(CHANGE, "openspec/changes/csv"), []],
  ["a feature's only tick is taken back", work("specs/001-a"), work("specs/001-a", "- [ ] 1.1 Plan\n"), []],
  ["a feature under way is deleted", work("specs/001-a"), without(work("specs/001-a")), UNFINISHED],
  ["one that was never started is deleted", work("specs/001-a", "- [ ] T001 A\n"), without(work("specs/001-a")), []],
  ["it is marked completed", work("specs/001-a"), recorded("specs/001-a", { status: "completed" }), UNFINISHED],
  ["it is moved into a group", work(".kiro/specs/a"), moved(".kiro/specs/a", ".kiro/specs/web/a"), []],
  ["it is moved into an archive", work(".kiro/specs/a"), moved(".kiro/specs/a", ".kiro/specs/archive/a"), UNFINISHED],
  ["many open, with one number", work("specs/001-a"), { ...work("specs/001-b"), ...work(CHANGE), ...v3 }, []],
  ["a layout with a limit", { ...limited, ...work("specs/001-a") }, work("specs/002-b"), ["one-open-increment"]],
  [
    "the same, with a waiver",
    { ...limited, ...work("specs/001-a") },
    { ...work("specs/002-b"), ...waiver("002-b") },
    [],
  ],
  ["the same, in another layout", { ...limited, ...work("specs/001-a") }, work(".kiro/specs/b"), []],
  [
    "an old excess is worked on",
    { ...limited, ...work("specs/001-a"), ...work("specs/002-b") },
    work("specs/002-b", `${HALF}\n`),
    [],
  ],
  ["a layout is dropped", {}, settings({ layouts: ["kiro", "openspec"] }), ["policy-loosened"]],
  ["a limit is dropped", limited, LAYOUTS, ["policy-loosened"]],
  ["tasks in a spec are left open", v3, recorded(V3, { status: "completed" }), UNFINISHED],
  ["SpecWeave gave the reason", v3, recorded(V3, { status: "completed", closeReason: "Cut" }), []],
])("%s", async (_, files, changes, rules) => {
  expect(await rulesBroken({ ...LAYOUTS, ...files }, changes)).toEqual(rules);
});

test.each([
  ["Archive the change via `openspec archive` when all tasks are ticked", true],
  ["Validate and archive this change", true],
  ["Run `openspec archive add-export`", true],
  ["After the release, archive the OpenSpec change", true],
  ["/opsx:archive", true],
  ["Archive", true],
  ["Archive old orders every night", false],
  ["Archive the change log", false],
  ["Teach `openspec archive` to fold renames", false],
  ["Get approval before archive", false],
])("the open task %j lets a change be archived: %s", async (title, passes) => {
  const changes = moved(CHANGE, ARCHIVED, `- [x] 1.1 Plan\n- [ ] 1.2 ${title}\n`);
  expect(await rulesBroken({ ...LAYOUTS, ...work(CHANGE) }, changes)).toEqual(passes ? [] : UNFINISHED);
});
