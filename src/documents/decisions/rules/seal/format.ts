import { cached, collect, lazy } from "../../../../base/lib/collections.js";
import { shellQuote } from "../../../../base/lib/findings.js";
import { PICTURE } from "../../../../base/project/paths.js";
import type { Project } from "../../../../base/project/project.js";
import type { Rule } from "../../../../base/project/rule.js";
import { type FixOption, fingerprintOf, type Sealable, type SealFormat } from "../../../../base/project/seal.js";
import { type DecisionRecord, loadRecord } from "../../decisions.js";
import { recordNameOf, recordNames, recordsWithKey } from "../../names.js";
import { canTransition, type DecisionStatus, TRANSITIONS } from "../../read/status.js";
import { frozenText } from "./text.js";

/** Why a record with a status is sealed, in any format. */
export function whySealed(id: string, status: DecisionStatus): string {
  if (status === "unknown") return `${id} has no status that marks it as a proposal`;
  return status === "proposed" ? `${id} is committed, and this repository seals proposals too` : `${id} is ${status}`;
}

/** Along a history each version is asked for several times, and its fingerprint and wording are slow to work out. */
const sealables = new WeakMap<DecisionRecord, Sealable<DecisionRecord>>();

const sealableOf = (record: DecisionRecord): Sealable<DecisionRecord> =>
  cached(sealables, record, () => toSealable(record));

function toSealable(record: DecisionRecord): Sealable<DecisionRecord> {
  const { id, path, status, sealed, covers } = record;
  const fingerprint = lazy(() => fingerprintOf(record.document));
  return {
    source: record,
    subject: path,
    id,
    path,
    series: record.folder,
    number: record.number === undefined ? undefined : record.key,
    sealed,
    why: whySealed(id, status),
    status,
    nextStatuses: TRANSITIONS[status],
    covers,
    title: record.title,
    wording: lazy(() => frozenText(record).replace(/[^\p{L}\p{N}]+/gu, " ")),
    get fingerprint() {
      return fingerprint();
    },
  };
}

/** The shortest word by which the commands find a record. */
export async function handleIn(project: Project, { key, id, path }: DecisionRecord): Promise<string> {
  if ((await recordsWithKey(project, key)).length > 1) return shellQuote(path);
  return shellQuote(/^\d+$/.test(key) ? key : id);
}

/** Records that are a file each: Markdown, AsciiDoc and reStructuredText. */
export const decisionFormat: SealFormat<DecisionRecord> = {
  concerns: (path, project) => recordNameOf(project, path) !== undefined,
  async read(project, paths) {
    const wanted = paths ?? (await recordNames(project)).map(({ path }) => path);
    return (await collect(wanted, (path) => loadRecord(project, path))).map(sealableOf);
  },
  pathsNumbered: async (project, key) => (await recordsWithKey(project, key)).map(({ path }) => path),
  compare: async (...versions) => (await import("./seal.js")).brokenSeal(...versions),
  async alternatives(was, project, edit) {
    const id = await handleIn(project, was);
    const options: FixOption[] = [];
    if (edit) options.push(["Keep your edit as a new decision", `sw adr supersede ${id} --from-edit`]);
    if (edit && was.status !== "superseded")
      options.push(["Add to it with a new record", `sw adr amend ${id} "TITLE"`]);
    if (edit) return options;
    if (canTransition(was.status, "deprecated")) options.push(["Then retire it", `sw adr deprecate ${id}`]);
    if (canTransition(was.status, "superseded")) options.push(["Or replace it", `sw adr supersede ${id} "TITLE"`]);
    return options;
  },
};

export const sealWarnings: Rule = {
  name: "decision-sealed",
  byBase: true,
  concerns: (path, project) => PICTURE.test(path) || recordNameOf(project, path) !== undefined,
  judge: async (change) => (change.errorsOnly ? [] : (await import("./warnings.js")).findSealWarnings(change)),
};
