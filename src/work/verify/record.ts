import { isDeepStrictEqual } from "node:util";
import { badInput, shellQuote } from "../../base/lib/findings.js";
import { lookUp } from "../../base/project/ids.js";
import type { Project } from "../../base/project/project.js";
import { create, type Edit, write } from "../../base/snapshot/edits.js";
import { parseJson } from "../../base/text/json.js";
import { jsonText } from "../../base/text/json-edit.js";
import { oneLine } from "../../base/text/text.js";
import {
  criteriaInFull,
  type EvidenceEntry,
  type EvidenceFile,
  entriesAfterRun,
  entryFinder,
  loadEvidence,
  type Proof,
  proofFrom,
  requireReadableEvidence,
} from "../../documents/increments/evidence.js";
import { handleOf } from "../../documents/increments/folders.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import { type Confirmation, loadConfirmations } from "../../graph/confirmations.js";
import type { TestResults } from "./results.js";

/** What would be on record for an increment, and the edit that puts it there. */
export interface Recorded {
  increment: LoadedIncrement;
  proof: Proof[];
  edits: Edit[];
}

/** No edit if the file says this already, however it is formatted. */
function updateFile(evidence: EvidenceFile<unknown>, content: object, isEmpty: boolean): Edit[] {
  const { path, file } = evidence;
  const text = jsonText(content);
  if (!file) return isEmpty ? [] : [create(path, text)];
  return isDeepStrictEqual(parseJson(file.text).value, JSON.parse(text)) ? [] : [write(path, file.encode(text))];
}

async function recordEvidence(
  project: Project,
  increment: LoadedIncrement,
  update: (entries: EvidenceEntry[]) => EvidenceEntry[],
): Promise<Recorded> {
  const evidence = await loadEvidence(project, increment);
  requireReadableEvidence(evidence);
  const entries = update(evidence.data?.criteria ?? []);
  const proof = proofFrom(increment, entries);
  // The result is there for people to read. Specwarden works it out again from the rest.
  const criteria = entries.map(({ id, text, tests, manual }, at) => ({
    id,
    text,
    result: proof[at]?.result,
    tests,
    manual,
  }));
  return { increment, proof, edits: updateFile(evidence, { criteria }, criteria.length === 0) };
}

export const recordTests = (
  project: Project,
  increment: LoadedIncrement,
  { testsOf }: Pick<TestResults, "testsOf">,
): Promise<Recorded> => recordEvidence(project, increment, (entries) => entriesAfterRun(increment, entries, testsOf));

export function recordManualCheck(
  project: Project,
  increment: LoadedIncrement,
  check: { criterion: string; author: string; note: string },
): Promise<Recorded> {
  const note = oneLine(check.note);
  if (note === "") {
    const fix = 'Say what was checked, and how:  --note "Opened the export in Excel"';
    throw badInput("usage", "A manual check needs a note, which goes on the record.", { fix });
  }
  const wanted = idKey(check.criterion);
  const checked = lookUp({
    kind: "criterion",
    typed: check.criterion,
    among: [...new Set(increment.criteria.map(({ id }) => id))],
    tests: [(id) => idKey(id) === wanted],
    nameOf: (id) => id,
    listWith: `sw progress ${shellQuote(handleOf(increment))}`,
  });
  return recordEvidence(project, increment, (entries) => {
    const findOld = entryFinder(entries);
    return criteriaInFull(increment).map(({ id, text }) => {
      const old = findOld({ id, text }) ?? { id, text, tests: [] };
      return id === checked ? { ...old, manual: { author: check.author, note, text } } : old;
    });
  });
}

export async function recordConfirmations(project: Project, confirmations: Confirmation[]): Promise<Edit[]> {
  // It holds nothing that a run cannot make again, so a merge conflict in it is simply written over.
  return updateFile(await loadConfirmations(project), { confirmations }, confirmations.length === 0);
}
