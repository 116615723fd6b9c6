import { posix } from "node:path";
import { badInput } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import { exists, isWithin, parentOf } from "../../base/snapshot/snapshot.js";
import { findDecision, loadRecords } from "../../documents/decisions/decisions.js";
import { hasOwnFolder, type RecordName, recordNameOf } from "../../documents/decisions/names.js";
import { recordStem } from "../../documents/decisions/read/file-name.js";
import { RECORD_EXTENSION } from "../../documents/decisions/read/markup.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders } from "../../documents/increments/folders.js";
import { findIncrement } from "../../documents/increments/increments.js";

/** An increment or a decision record that holds a number. */
export interface Holder {
  kind: "increment" | "decision";
  path: string;
  /** The folder's name, or the file's without its extension. It stays the same in the archive or another phase folder. */
  name: string;
  /** The number without its padding. None for a record that is dated or has no number. */
  key: string | undefined;
  /** Where the number has to be unique. */
  series: string;
  /** The file or folder that holds all of it. */
  home: string;
}

export interface Collision {
  item: Holder;
  /** The others with the same number. */
  rivals: Holder[];
  /** Records of other folders with the same number: no collision, but a bare ID may mean them. */
  outsiders: Holder[];
}

export const holderOfIncrement = ({ path, id, number, suffix }: IncrementFolder): Holder => ({
  kind: "increment",
  path,
  name: id,
  key: `${number}${suffix}`,
  series: "",
  home: path,
});

const ofRecord = ({ path, number, key, folder }: RecordName): Holder => ({
  kind: "decision",
  path,
  name: recordStem(path),
  key: number === undefined ? undefined : key,
  series: folder,
  home: hasOwnFolder(path) ? parentOf(path) : path,
});

export const holdersIn = async (project: Project, kind: Holder["kind"]): Promise<Holder[]> =>
  kind === "increment"
    ? (await incrementFolders(project)).map(holderOfIncrement)
    : (await loadRecords(project)).map(ofRecord);

/** `here` is the current folder, relative to the root. A path is tried from there, then from the root. */
async function findHolder(project: Project, typed: string, here: string): Promise<Holder> {
  const all = [...(await holdersIn(project, "increment")), ...(await holdersIn(project, "decision"))];
  const written = typed.replaceAll("\\", "/");
  for (const path of [here, "."].map((from) => posix.join(from, written).replace(/\/$/, ""))) {
    const found = all.find(({ home }) => isWithin(home, path));
    if (found && (await exists(project.files, path))) return found;
  }
  const [named, ...sameName] = all.filter(({ name }) => name === written.replace(RECORD_EXTENSION, ""));
  if (named && sameName.length === 0) return named;
  if (incrementFolderOf(written)) return holderOfIncrement(await findIncrement(project, written));
  if (recordNameOf(project, written) || /^adr/i.test(written)) return ofRecord(await findDecision(project, written));
  const key = written.replace(/^0+(?=\d)/, "");
  const near = all.filter((each) => each.key === key || each.name === named?.name).map(({ path }) => `  ${path}`);
  if (near.length > 0) {
    const fix = `Give the path of the one that is to change:\n${near.join("\n")}`;
    throw badInput("ambiguous-id", `"${typed}" does not say which is meant.`, { fix });
  }
  throw badInput("unknown-id", `"${typed}" is neither an increment's folder nor a decision record.`, {
    fix: "See which numbers collide:  sw check --all",
  });
}

export async function findCollision(project: Project, typed: string, here: string): Promise<Collision> {
  const item = await findHolder(project, typed, here);
  const others = (await holdersIn(project, item.kind)).filter(
    ({ key, path }) => key !== undefined && key === item.key && path !== item.path,
  );
  return {
    item,
    rivals: others.filter(({ series }) => series === item.series),
    outsiders: others.filter(({ series }) => series !== item.series),
  };
}
