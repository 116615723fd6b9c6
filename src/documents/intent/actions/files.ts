import { randomBytes } from "node:crypto";
import { collect } from "../../../base/lib/collections.js";
import { localDay } from "../../../base/lib/dates.js";
import type { Project } from "../../../base/project/project.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { jsonText } from "../../../base/text/json-edit.js";
import { slugOf } from "../../../base/text/markdown/inline.js";
import { packageOf } from "../axes.js";
import { type Intent, isShipped } from "../intent.js";
import { type IntentKind, intentFolder } from "../paths.js";
import type { Profile } from "../schemas.js";

/** A document and where it was written. */
export type Written<T> = T & { path: string };

/** Random, since a counter would give two branches the same ID. */
export const freshId = (prefix: string, now: Date): string =>
  `${prefix}-${localDay(now).replaceAll("-", "")}-${randomBytes(6).toString("hex")}`;

/** The file is named by the ID's letters and digits alone, so no ID leads out of the folder. */
export async function createDocument({ files }: Project, kind: IntentKind, id: string, data: object): Promise<Edit> {
  const folder = intentFolder(kind);
  const taken = new Set((await files.list(folder)).map(({ name }) => name.toLowerCase()));
  const stem = slugOf(id) || kind;
  let name = `${stem}.json`;
  for (let count = 2; taken.has(name); count++) name = `${stem}-${count}.json`;
  return create(`${folder}/${name}`, jsonText(data));
}

/** Copies the default packages that a profile uses, so that an upgrade cannot change what a snapshot means. */
export function copyPackages(project: Project, intent: Intent, profile: Profile): Promise<Edit[]> {
  const used = new Set(profile.packages.flatMap((use) => packageOf(intent, use) ?? []));
  return collect([...used].filter(isShipped), ({ id, data }) => createDocument(project, "package", id, data));
}
