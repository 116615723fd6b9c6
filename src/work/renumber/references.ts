import { collect, range, unique } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import { type Document, readDocument, rewrite } from "../../base/project/documents.js";
import { CORRECTIONS, WAIVERS } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { isWithin, walk } from "../../base/snapshot/snapshot.js";
import { retarget } from "../../base/text/markdown/link-targets.js";
import { relink } from "../../base/text/markdown/links.js";
import { patchLines, replaceLine, splitLines } from "../../base/text/text.js";
import { type DecisionRecord, loadRecord, toRecord } from "../../documents/decisions/decisions.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import { MARKDOWN } from "../../documents/decisions/read/file-name.js";
import { brokenSeal } from "../../documents/decisions/rules/seal/seal.js";
import { numberedLines } from "../../documents/decisions/rules/seal/text.js";
import { incrementFolderOf, incrementFolders } from "../../documents/increments/folders.js";
import { intentKindOf } from "../../documents/intent/paths.js";
import { isGenerated } from "../../living/files.js";
import { criteriaNamed, incrementsNamed, isTestFile, mayHoldTests } from "../test-plan/names.js";
import { pathBeforeRenumbering } from "./former-path.js";
import { type Interpreter, type Meaning, pointedAt } from "./meaning.js";
import {
  createLineUpdater,
  type Digits,
  digitsPattern,
  identifierPattern,
  padLike,
  type Renaming,
} from "./mentions.js";

export interface Move {
  renaming: Renaming;
  /** Where a path is afterwards. */
  moved(path: string): string;
  before: Project;
  /** The tree with the item moved and no text changed yet. */
  after: Project;
  /** A record that is sealed in any of these trees counts as sealed. */
  sides: Project[];
  interpret: Interpreter;
}

const TITLE_OR_COMMENT = /^\s*(?:\/[/*]|[#*;]|--|(?:describe|context|suite|it|test|Feature|Scenario)\b)/;

/** Files that are written once: corrections, intent records, and sphinx-needs decisions. */
const isSealedWhole = ({ path, text }: Document): boolean =>
  isWithin(CORRECTIONS, path) ||
  intentKindOf(path) !== undefined ||
  (/\.rst$/i.test(path) && /^\s*\.\. decision::/m.test(text));

/** New lines by their index. */
type Lines = Map<number, string>;

const patched = ({ text }: Document, lines: Lines): string =>
  patchLines(
    text,
    [...lines].sort(([a], [b]) => a - b).map(([at, line]) => replaceLine(at, line)),
  );

/** The title and the fields in which a record shows its own number. */
function ownLines(record: DecisionRecord, renaming: Renaming): Lines {
  const own = new RegExp(`(?<=^\\D*)${digitsPattern(renaming)}(?!\\d)`, "u");
  const numbered = numberedLines(record);
  return new Map(numbered.map(({ at, text }) => [at, text.replace(own, (old) => padLike(renaming.number, old))]));
}

const pointerLines = (record: DecisionRecord | undefined, wanted: (target: string) => boolean): Set<number> =>
  new Set(
    (record?.text.layout.marks ?? [])
      .filter(({ pointers }) => pointers.some(({ target }) => wanted(target)))
      .flatMap(({ at, end }) => range(at, end)),
  );

/** The changed lines that the seal allows, checked against each commit that sealed the record. */
async function allowedLines(
  move: Move,
  record: DecisionRecord,
  wanted: Lines,
  own: Lines,
  relinked: Lines,
): Promise<Lines> {
  const sealed = await collect(move.sides, async (side) => {
    const was = await loadRecord(side, await pathBeforeRenumbering(move.before, side, record.path));
    return was?.sealed ? { side, targets: was.text.pointers.map(({ target }) => target) } : undefined;
  });
  const name = recordNameOf(move.after, move.moved(record.path));
  if (sealed.length === 0 || !name) return new Map([...wanted, ...own]);
  const pointers = pointerLines(record, () => true);
  let allowed = own;
  // Where a line may not take the new name, its links may still follow.
  for (const [at, line] of [...relinked, ...wanted]) {
    const tried = new Map(allowed).set(at, line);
    const now = toRecord(move.after, name, record.document.encode(patched(record.document, tried)));
    // A pointer that came from one side of a merge means nothing on the other.
    const holding = sealed.filter(
      ({ targets }) => !pointers.has(at) || pointerLines(record, (target) => targets.includes(target)).has(at),
    );
    const violations = now && (await collect(holding, ({ side }) => brokenSeal(record, now, move.after, side)));
    if (violations?.length === 0) allowed = tried;
  }
  return allowed;
}

async function updateFile(move: Move, file: Document, findings: Finding[]): Promise<string> {
  const { renaming, moved, before, interpret } = move;
  const { item, name } = renaming;
  const path = moved(file.path);
  const report = (at: number, message: string, fix: string): void => {
    findings.push(warning("dangling-reference", message, { path, line: at + 1, fix }));
  };
  const record = await loadRecord(before, file.path);
  const own: Lines = record && file.path === item.path ? ownLines(record, renaming) : new Map();
  const byDigits = pointerLines(item.kind === "decision" ? record : undefined, (target) => /^[\d-]+$/.test(target));
  const criteria = item.kind === "increment" && isTestFile(path) ? criteriaNamed(file.text) : [];
  function digitsOn(line: string): Digits {
    if (item.kind === "increment" && incrementFolderOf(path)) return "padded";
    if (criteria.length > 0 && TITLE_OR_COMMENT.test(line)) return "title";
    return record || MARKDOWN.test(path) ? "none" : "code";
  }
  // A test's bare criteria count for whichever increment its file names, in any form.
  const qualifiesBareIds = (text: string): boolean =>
    criteria.some(({ increment }) => increment === undefined) &&
    incrementsNamed(text).some((each) => each.replace(/^0+/, "") === item.key);
  const identifier = mayHoldTests(path) && renaming.rivals.length > 0 ? identifierPattern(renaming) : undefined;
  const stillNames = (text: string): boolean =>
    identifier !== undefined && (identifier.test(text) || qualifiesBareIds(text));
  const old = splitLines(file.text);
  const linked = MARKDOWN.test(path)
    ? await relink(file.text, (to) => retarget(to, file.path, path, moved))
    : file.text;
  const mendLine = createLineUpdater(renaming);
  const pointers = pointerLines(item.kind === "decision" ? record : undefined, () => true);
  async function meaningAt(at: number): Promise<Meaning> {
    const written = await interpret(file.path, old[at] ?? "");
    // In a holder's own text the number is its own, but a pointer leads to another record.
    const isHolder = [item, ...renaming.rivals].some((holder) => holder.path === file.path);
    const isOpen = record && pointers.has(at) && (isHolder || written === "unknown");
    return isOpen ? pointedAt(before, record, renaming) : written;
  }
  const wanted: Lines = new Map();
  const relinked: Lines = new Map();
  for (const [at, line] of splitLines(linked).entries()) {
    const { text, unclear } = await mendLine(line, byDigits.has(at) ? "any" : digitsOn(line), () => meaningAt(at));
    if (text !== old[at]) wanted.set(at, text);
    if (line !== old[at] && line !== text) relinked.set(at, line);
    if (!unclear && stillNames(text) && (await meaningAt(at)) !== "other") {
      report(
        at,
        `This test still names the old number, so it counts for the other ${item.kind}.`,
        `If it is about ${name}, give it the new number.`,
      );
    }
    if (!unclear) continue;
    const message = "This number could mean either holder, and history does not tell which, so it is left.";
    report(at, message, `If it means ${name}, give it the new number${record?.sealed ? " before you commit" : ""}.`);
  }
  if (stillNames(path) && (await meaningAt(0)) !== "other") {
    report(
      0,
      `The path of this test has the old number, so it may count for the other ${item.kind}.`,
      `If it is about ${name}, rename it.`,
    );
  }
  let lines = isSealedWhole(file) ? own : wanted;
  if (record) lines = await allowedLines(move, record, wanted, own, relinked);
  for (const [at, line] of wanted) {
    if (lines.get(at) === line || own.has(at)) continue;
    report(at, `This record is sealed, so its mention of what is now ${name} stays as it was.`, "Nothing to do.");
  }
  return patched(file, lines);
}

/** The edits that update references in the item's own files and in `candidates`. They apply after the item's move. */
export async function updateReferences(
  move: Move,
  candidates: string[],
): Promise<{ edits: Edit[]; findings: Finding[] }> {
  const { before, renaming, moved } = move;
  const inside = (await walk(before.files, renaming.item.home)).filter((path) => MARKDOWN.test(path));
  const metadata = (await incrementFolders(before)).map(({ path }) => `${path}/metadata.json`);
  // Parsing is slow, so only a file that shows the number in a way that can be a reference is read closely.
  const digits = Number.parseInt(renaming.item.key ?? "", 10);
  const hint = new RegExp(
    `(?:(?<!\\d)0{1,15}|adr[-_ ]?|inc[^\\n\\d]{1,14}|[/(<[]|(?:by|des)\\W{1,6})${digits}(?!\\d)|(?<!\\d)${digits}[a-z]{0,2}(?:/[aut]|[-_]?ac)`,
    "i",
  );
  const edits: Edit[] = [];
  const findings: Finding[] = [];
  for (const path of unique([renaming.item.path, ...inside, ...candidates, ...metadata])) {
    // Waivers are copied, not changed.
    const file = before.ignores(path) || isWithin(WAIVERS, path) ? undefined : await readDocument(before.files, path);
    if (!file || isGenerated(file.text)) continue;
    if (moved(path) === path && !file.text.includes(renaming.item.name) && !hint.test(`${path}\n${file.text}`))
      continue;
    const text = await updateFile(move, file, findings);
    if (text !== file.text) edits.push(rewrite({ ...file, path: moved(path) }, text));
  }
  return { edits, findings };
}
