import { expect } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { SpecwardenError } from "../../src/base/lib/findings.js";
import { connect } from "../../src/trackers/connect.js";
import { syncTracker } from "../../src/trackers/sync/sync.js";
import { quick } from "../support/loopback.js";
import { project } from "../support/sandbox.js";

const FOLDER = ".specweave/increments/0001-export";
const [SPEC, TASKS, METADATA] = ["spec.md", "tasks.md", "metadata.json"].map((file) => `${FOLDER}/${file}`);
const STATUS = { todo: "backlog", doing: "active", done: "completed" };

const isCreate = ({ method, url }) => method === "POST" && /\/issues?$|\/workitems\/(?:\$|%24)/i.test(url.pathname);
const isUpdate = ({ method, url }) =>
  method === "PATCH" || method === "PUT" || (method === "POST" && url.pathname.endsWith("/transitions"));

const pick = (among, choice) => among[choice % among.length];

/**
 * An increment in two clones and a tracker, with a record of people's edits that owes nothing to the engine's own.
 * Every title starts with its item's tag, by which the item is found and a copy would show.
 */
export async function world(harness) {
  const profile = { name: "main", ...harness.profile };
  let clone = project({
    ".specweave/config.json": JSON.stringify({ sync: { profiles: { main: harness.profile } } }),
    [SPEC]: "# item0 first\n\nReports leave the shop.\n\n## User stories\n",
    [TASKS]: "# Tasks\n\n- [ ] T-001: Write it\n- [ ] T-002: Ship it\n",
    [METADATA]: '{"status": "backlog"}\n',
  });
  let other = clone.in("../other");
  other.git("clone", "--quiet", clone.dir, ".");

  const parts = [{ tag: "item0", key: "", file: TASKS, boxes: ["T-001", "T-002"] }];
  /** The edits that nobody has written over, by field. */
  const edits = new Map<string, { part; side; value; read }[]>();
  /** Fields edited since the last whole sync. No comparison can see a flag that is set and then set back. */
  const unsynced = new Set<string>();
  const notes: [tag: string, text: string][] = [];
  let count = 0;

  const open = () => connect(profile, harness.env, quick);
  const reader = await open();
  const itemsOf = async ({ tag }) => (await harness.items()).filter(({ title }) => title.includes(`${tag} `));
  const itemOf = async (part) => (await itemsOf(part))[0];

  const titleIn = (text, { tag }) => new RegExp(`${tag} \\w+`).exec(text)?.[0];
  const title = (part) => async (side) =>
    titleIn(side === "local" ? clone.read(SPEC) : (await itemOf(part))?.title, part);
  const boxLine = (part, key) => new RegExp(`- \\[(.)\\] \\**${key}`).exec(clone.read(part.file));
  const tick = (part, key) => async (side) => {
    if (side === "local") return boxLine(part, key)[1] === "x";
    const item = await itemOf(part);
    return item && (await reader.read(item.id)).region.boxes.find((box) => box.key === key)?.ticked;
  };
  const state = (part) => async (side) => {
    if (side === "remote") return (await itemOf(part))?.state;
    if (part.key === "") {
      const { status } = JSON.parse(clone.read(METADATA));
      return reader.nearest(Object.keys(STATUS).find((each) => STATUS[each] === status));
    }
    const ticks = part.boxes.filter((key) => boxLine(part, key)[1] === "x").length;
    return reader.nearest(ticks === part.boxes.length ? "done" : ticks > 0 ? "doing" : "todo");
  };

  function record(field, old, edit) {
    edits.set(field, [...(edits.get(field) ?? []).filter(({ value }) => value !== old), edit]);
    unsynced.add(field);
  }

  async function sync(at, mode, prefer?) {
    try {
      const tracker = await open();
      return (await withRepository(at.dir, (repo) => syncTracker(repo, tracker, { profile, mode, prefer }))).findings;
    } catch (failure) {
      if (failure instanceof SpecwardenError && failure.exitCode === 1) return failure.findings;
      throw failure;
    }
  }

  function share() {
    clone.commit();
    other.git("fetch", "--quiet", clone.dir, "HEAD");
    other.git("reset", "--quiet", "--hard", "FETCH_HEAD");
  }

  const actions = {
    async retitle(side, choice) {
      const part = pick(parts, choice);
      const old = await title(part)(side);
      if (old === undefined) return;
      const value = `${part.tag} take${++count}x`;
      if (side === "local") clone.replace(SPEC, old, value);
      else await harness.edit((await itemOf(part)).id, { title: value });
      record(`title ${part.tag}`, old, { part, side, value, read: title(part) });
    },
    async tick(side, choice) {
      const part = pick(parts, choice);
      const key = pick(part.boxes, Math.floor(choice / 10));
      const old = await tick(part, key)(side);
      if (old === undefined || (unsynced.has(key) && old === edits.get(key).at(-1).value)) return;
      const [line] = boxLine(part, key);
      if (side === "local") clone.replace(part.file, line, `- [${old ? " " : "x"}${line.slice(4)}`);
      else await harness.edit((await itemOf(part)).id, { tick: [key, !old] });
      record(key, old, { part, side, value: !old, read: tick(part, key) });
      // A story's state follows from its boxes, so this is a later word on it.
      if (part.key !== "") edits.delete(`state ${part.tag}`);
    },
    async setState(side, choice, wanted) {
      const part = side === "local" ? parts[0] : pick(parts, choice);
      const [field, old] = [`state ${part.tag}`, await state(part)(side)];
      const next = side === "local" && wanted === "done" ? "doing" : wanted;
      const value = reader.nearest(next);
      if (old === undefined || old === value || unsynced.has(field)) return;
      if (side === "local") clone.write({ [METADATA]: JSON.stringify({ status: STATUS[next] }) });
      else await harness.edit((await itemOf(part)).id, { state: value });
      record(field, old, { part, side, value, read: state(part) });
    },
    async writeAround(choice) {
      const part = pick(parts, choice);
      const item = await itemOf(part);
      if (!item) return;
      notes.push([part.tag, `Remark ${++count} from support`]);
      await harness.edit(item.id, { around: notes.at(-1)[1] });
    },
    addStory() {
      const number = parts.length;
      const part = { tag: `item${number}`, key: `US-${String(number).padStart(3, "0")}`, file: SPEC };
      const boxes = [1, 2].map((each) => `AC-US${number}-0${each}`);
      const list = boxes.map((key) => `- [ ] **${key}**: It works\n`).join("");
      clone.write({ [SPEC]: `${clone.read(SPEC)}\n### ${part.key}: ${part.tag} first\n\n${list}` });
      parts.push({ ...part, boxes });
    },
    /** Drops the reply to the first create or update and, in an outage, every reply after it, retries included. */
    async run(mode, drop?, outage?) {
      let [armed, down] = [true, false];
      const drops = (request) => {
        if (!armed || !(down || (drop === "create" ? isCreate : isUpdate)(request))) return false;
        down = true;
        if (outage) harness.server.dropReplyTo(drops);
        return true;
      };
      if (drop) harness.server.dropReplyTo(drops);
      const findings = await sync(clone, mode);
      armed = false;
      if (mode === "sync" && !drop) unsynced.clear();
      return findings;
    },
    /** As when a pipeline syncs a commit and keeps nothing. */
    async syncInBothClones() {
      share();
      await sync(other, "sync");
      other.git("clean", "--quiet", "--force");
      await actions.run("sync");
    },
    changeClone() {
      share();
      [clone, other] = [other, clone];
    },
  };

  /** Each edit is still where it was made, and has either crossed over or is named in `findings`. */
  async function expectNothingLost(findings) {
    for (const [field, made] of edits) {
      for (const { part, side, value, read } of made) {
        expect(await read(side), `${field}, where it was edited`).toBe(value);
        if ((await read("local")) === (await read("remote"))) continue;
        const about = findings.filter(({ message }) => /\bUS-\d+/.exec(message)?.[0] === (part.key || undefined));
        const isTitle = field.startsWith("title");
        expect(JSON.stringify(about), `${field} is reported`).toMatch(
          isTitle ? value : field.startsWith("state") ? /state|status|in the tracker/ : field,
        );
      }
    }
  }

  async function expectSettled() {
    await sync(clone, "sync", "local");
    for (const part of parts) {
      for (const read of [title(part), state(part), ...part.boxes.map((key) => tick(part, key))]) {
        expect(await read("remote"), part.tag).toBe(await read("local"));
      }
    }
    for (const [tag, text] of notes) expect((await itemOf({ tag })).body).toContain(text);
  }

  async function expectNoCopy() {
    const { id } = await itemOf(parts[0]);
    for (const part of parts) {
      expect((await itemsOf(part)).map(({ parent }) => parent)).toEqual([part.key ? id : undefined]);
    }
    expect(await harness.items()).toHaveLength(parts.length);
  }

  actions.addStory();
  return { actions, expectNothingLost, expectSettled, expectNoCopy };
}
