import { posix } from "node:path";
import { groupBy, unique } from "../base/lib/collections.js";
import type { Artifact } from "../base/project/artifact.js";
import { roleOf } from "../base/project/kinds.js";
import { parentOf } from "../base/snapshot/snapshot.js";
import { unescapedTarget } from "../documents/decisions/names.js";
import { incrementFolderOf } from "../documents/increments/folders.js";
import type { Parts } from "./parts.js";

/** Equal for `EPIC-003` and `epic3`, and for `0007/T-001` and `7/t1`. */
export const looseKey = (name: string): string =>
  (
    name
      .normalize("NFC")
      .toLowerCase()
      .match(/[\p{L}\p{M}]+|\d+|[^\s\-_.()#]/gu) ?? []
  )
    .map((part) => part.replace(/^0+(?=\d)/, ""))
    .join("-");

/** Every artifact that an ID or a path can mean, by the most exact reading that finds any. */
export type Names = (written: string, folder?: string) => Artifact[];

const both = (some: Artifact[], others: Artifact[] | undefined): Artifact[] | undefined =>
  some.length > 0 ? some.concat(others ?? []) : others;

/** `artifacts` holds no part of an increment. Those are found through `parts`. */
export function namesOf(artifacts: Artifact[], parts: Parts): Names {
  const wholes = artifacts.filter((each) => roleOf(each) !== "part");
  const byId = groupBy(artifacts, ({ id }) => id);
  const byPath = groupBy(wholes, ({ path }) => path);
  const byFolder = groupBy(wholes, ({ path }) => parentOf(path));
  const byKey = groupBy(artifacts, ({ id }) => looseKey(id));
  const byAlias = groupBy(
    artifacts.flatMap((artifact) => unique(artifact.aliases?.map(looseKey) ?? []).map((key) => ({ key, artifact }))),
    ({ key }) => key,
  );
  const partsWithId = parts.finder((id) => id, "/");
  const partsWithKey = parts.finder(looseKey, "-/");
  const named = (name: string): Artifact[] | undefined => {
    const key = looseKey(name);
    const aliased = byAlias.get(key)?.map(({ artifact }) => artifact);
    // A capability headed SPEC-0003 is not swain's SPEC-003.
    const exactly = aliased?.filter(({ aliases }) => aliases?.includes(name)) ?? [];
    return exactly.length > 0 ? exactly : (both(partsWithKey(key), byKey.get(key)) ?? aliased);
  };
  const at = (path: string): Artifact[] | undefined => {
    const inside = byFolder.get(path);
    return byPath.get(path) ?? (inside?.length === 1 ? inside : undefined);
  };
  const atPath = (written: string, folder: string): Artifact[] | undefined => {
    const paths = pathsOf(written, folder);
    const around = (path: string): Artifact[] | undefined =>
      /\.(?:md|json)$/.test(path) ? byPath.get(incrementFolderOf(path)?.path ?? "") : undefined;
    return paths.map(at).find(Boolean) ?? paths.map(around).find(Boolean);
  };
  /** `0007-export/T-001`, or `SPEC-0003/name`: the owner may go by any of its names. */
  const qualified = (written: string): Artifact[] | undefined => {
    const slash = written.lastIndexOf("/");
    const owner = written.slice(0, Math.max(0, slash));
    return (slash > 0 ? (byPath.get(owner) ?? named(owner)) : undefined)?.flatMap(({ id, aliases = [], path }) => {
      const found = unique([id, ...aliases].flatMap((name) => named(name + written.slice(slash)) ?? []));
      return found.filter((each) => each.path === path || parentOf(each.path) === path);
    });
  };
  return (written, folder = "") =>
    both(partsWithId(written), byId.get(written)) ??
    byPath.get(written) ??
    named(written) ??
    atPath(written, folder) ??
    qualified(written) ??
    [];
}

/** What a written path can mean: from the root, or from the folder in which it stands. */
export function pathsOf(written: string, folder: string): string[] {
  const path = unescapedTarget(written.replace(/#.*/s, "")).replaceAll("\\", "/");
  if (path === "") return [];
  return unique([posix.join(".", path), posix.join(folder, path)])
    .map((each) => each.replace(/\/$/, ""))
    .filter((each) => !/^(?:\/|\.\.?(?:\/|$)|$)/.test(each));
}
