import { expect, test } from "vitest";
import { compare } from "../../src/trackers/sync/compare.js";

const openOrClosed = (state) => (state === "doing" ? "todo" : state);
const side = (fields) => ({ title: "Pay", state: "todo", ticks: { a: false }, text: "t", ...fields });
const agreed = { local: side({}), remote: side({}) };
const never = { local: {}, remote: {} };
const long = "word ".repeat(80);

test.each([
  ["nothing changed", {}, {}, agreed, []],
  ["a title here", { title: "A" }, {}, agreed, ["push title"]],
  ["a title there", {}, { title: "B" }, agreed, ["pull title"]],
  ["both titles", { title: "A" }, { title: "B" }, agreed, ["conflict title"]],
  ["both titles alike", { title: "A" }, { title: "A" }, agreed, []],
  ["a state that the service lacks", { state: "doing" }, {}, agreed, []],
  ["a start here and a close there", { state: "doing" }, { state: "done" }, agreed, ["pull state"]],
  ["two kinds of close", { state: "dropped" }, { state: "done" }, agreed, ["conflict state"]],
  ["a tick there", {}, { ticks: { a: true } }, agreed, ["pull tick"]],
  ["a box that was cut off there", { ticks: { a: true } }, { ticks: {} }, agreed, []],
  ["text here", { text: "u" }, {}, agreed, ["push description"]],
  ["text there", {}, { text: "u" }, agreed, []],
  ["a region that was removed", {}, { text: undefined, ticks: {} }, agreed, ["push description"]],
  ["no base, titles", {}, { title: "B" }, never, ["conflict title"]],
  ["no base, a title behind IDs", {}, { title: "[FS-001][US-002] Pay" }, never, []],
  ["no base, a title cut short", { title: long }, { title: `${long.slice(0, 254)}…` }, never, []],
  ["no base, each behind once", { state: "done" }, { ticks: { a: true } }, never, ["push state", "pull tick"]],
])("%s", (_, local, remote, base, expected) => {
  const { differences } = compare(side(local), side(remote), base, openOrClosed);
  expect(differences.map(({ way, field }) => `${way} ${field}`)).toEqual(expected);
});

test("a preference settles conflicts only", () => {
  const remote = side({ title: "B", ticks: { a: true } });
  const { differences } = compare(side({ title: "A" }), remote, agreed, openOrClosed, "local");
  expect(differences.map(({ way }) => way)).toEqual(["push", "pull"]);
});
