// The history of a generated repository, as input for `git fast-import`. It breaks no rule.
import * as write from "./documents.mjs";

export const INCREMENTS = ".specweave/increments";
export const RECORDS = ".specweave/docs/internal/architecture/adr";
const BRANCHES = 200;
/** Teams rarely archive, so most closed increments stay beside the open one. */
const ARCHIVED_SHARE = 0.05;

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const put = (path, text) => `M 100644 inline ${path}\n${data(text)}`;
const folderOf = (number) => `${INCREMENTS}/${write.incrementId(number)}`;
const archiveOf = (number) => `${INCREMENTS}/_archive/${write.incrementId(number)}`;

const progress = (number, done, folder = folderOf(number)) =>
  put(`${folder}/spec.md`, write.spec(number, done)) + put(`${folder}/tasks.md`, write.tasks(number, done));
const planned = (number, status, folder = folderOf(number)) =>
  put(`${folder}/plan.md`, write.plan(number)) + put(`${folder}/metadata.json`, write.metadata(number, status));
const closed = (number, folder = folderOf(number)) =>
  put(`${folder}/metadata.json`, write.metadata(number, "completed")) +
  put(`${folder}/COMPLETION-SUMMARY.md`, write.summary(number));

/** Every eighth record supersedes the one five before it. */
const predecessor = (number) => (number % 8 === 0 ? number - 5 : undefined);
const record = (number, status) =>
  put(
    `${RECORDS}/${write.recordName(number)}`,
    write.record(number, status, status === "accepted" ? predecessor(number) : undefined),
  );
const accepted = (number) =>
  record(number, "accepted") +
  (predecessor(number) ? record(predecessor(number), `superseded by ${write.recordId(number)}`) : "");

function code(number) {
  const { path, text } = write.code(number);
  return put(path, text);
}

function commit({ ref = "main", mark, at, message, from, merge, changes }) {
  const lines = [`commit refs/heads/${ref}\n`, mark ? `mark :${mark}\n` : ""];
  lines.push(`committer Shop team <dev@example.com> ${at} +0000\n`, data(message));
  if (from) lines.push(`from ${from}\n`);
  if (merge) lines.push(`merge ${merge}\n`);
  return `${lines.join("")}${changes}\n`;
}

/** One commit that brings in the increments older than the history, already closed. */
export function* arrival(count, size) {
  const at = write.openedAt(count);
  yield commit({ at, message: "Import earlier work", from: "refs/heads/main^0", changes: "" }).slice(0, -1);
  for (let number = 1; number <= count; number++) {
    const folder = number <= count - size * (1 - ARCHIVED_SHARE) ? archiveOf(number) : folderOf(number);
    yield progress(number, write.TASKS, folder) + planned(number, "completed", folder) + closed(number, folder);
    if (number % 2 === 0) yield accepted(number / 2);
  }
  yield "\n";
}

/** Ten commits: three touch the increment, one in every other life accepts a record, one is a merge. */
function* life(number, size, from) {
  const mark = (step) => number * 10 + step;
  const step = (index, message, changes, more) =>
    commit({ mark: mark(index), at: write.openedAt(number) + index * 300, message, changes, ...more });
  const work = (index, more) => step(index, "Change some code", code(mark(index)), more);
  const decides = number % 2 === 0;
  const proposal = decides ? record(number / 2, "proposed") : "";
  yield step(0, "Open an increment", progress(number, 0) + planned(number, "active") + proposal, { from });
  yield work(1);
  yield work(2);
  yield step(3, "Finish half of the tasks", progress(number, write.TASKS / 2) + code(mark(3)));
  yield work(4, { ref: "topic", from: `:${mark(3)}` });
  yield work(5);
  yield step(6, "Merge a topic branch", code(mark(4)), { merge: `:${mark(4)}` });
  yield decides ? step(7, "Accept a decision", accepted(number / 2)) : work(7);
  yield work(8);
  const old = number - size * (1 - ARCHIVED_SHARE);
  const archiving = old > 0 && old <= size * ARCHIVED_SHARE ? `R ${folderOf(old)} ${archiveOf(old)}\n` : "";
  const closing = number < size ? closed(number) : "";
  yield step(9, "Finish the increment", progress(number, write.TASKS) + closing + archiving);

  // Two unmerged branches leave each of the last lives. Some hold an increment that main has not seen.
  const late = number - (size - BRANCHES / 2);
  if (late <= 0) return;
  for (const index of [2, 8]) {
    const claim = size + late / 10;
    const claims = index === 8 && late % 10 === 0;
    const changes = claims ? progress(claim, 0) + planned(claim, "backlog") : code(-mark(index));
    const ref = `work/${number}-${index}`;
    yield commit({ ref, at: write.openedAt(number) + 3000, message: "Try an idea", from: `:${mark(index)}`, changes });
  }
}

/** The lives of increments `first` to `last`, on top of main. The last increment of all stays open. */
export function* lives(first, last, size) {
  for (let number = first; number <= last; number++) {
    yield* life(number, size, number === first ? "refs/heads/main^0" : undefined);
  }
}
