import { SpecwardenError } from "../../../base/lib/findings.js";
import { lookUp } from "../../../base/project/ids.js";
import type { Project } from "../../../base/project/project.js";
import { allDecisions, findDecision } from "../../decisions/decisions.js";
import { needsDecisions } from "../decisions.js";
import type { Need } from "../needs.js";

/** `dec-7` is `DEC_007`. */
const normalizeId = (id: string): string =>
  id
    .toLowerCase()
    .replace(/(?<!\d)0+(?=\d)/g, "")
    .replace(/[-_\s]/g, "");

const matchersFor = (typed: string): ((need: Need) => boolean)[] => [
  ({ id }) => id === typed,
  ({ id }) => normalizeId(id) === normalizeId(typed),
  ({ id }) => /^\d+$/.test(typed) && Number(/(?<!\d)\d+$/.exec(id)?.[0]) === Number(typed),
];

export const findNeed = (among: Need[], typed: string, kind: "need" | "decision"): Need =>
  lookUp({
    kind,
    typed,
    among,
    tests: matchersFor(typed.trim()),
    nameOf: ({ id }) => id,
    listWith: kind === "need" ? "sw list" : "sw adr list",
  });

/** Whether a typed ID means a decision directive. A Markdown record that matches it comes first. */
export async function meansNeed(project: Project, typed: string): Promise<boolean> {
  const decisions = await needsDecisions(project);
  if (decisions.length === 0) return false;
  if (decisions.some(({ id }) => id === typed) || (await allDecisions(project)).length === 0) return true;
  return findDecision(project, typed).then(
    () => false,
    (cause) => cause instanceof SpecwardenError && cause.findings[0]?.rule === "unknown-id" && !/^adr/i.test(typed),
  );
}
