import { collect, isRecord } from "../../base/lib/collections.js";
import { sha256 } from "../../base/lib/digest.js";
import type { Finding } from "../../base/lib/findings.js";
import { readDocument, unreadable } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import { once, type Project } from "../../base/project/project.js";
import { create, type Edit } from "../../base/snapshot/edits.js";
import { walk } from "../../base/snapshot/snapshot.js";
import { parseJson } from "../../base/text/json.js";
import { jsonText } from "../../base/text/json-edit.js";
import { slugOf } from "../../base/text/markdown/inline.js";

export const REVIEWS = `${HOME}/reviews`;

/** Used in place of the blob ID of a deleted file. */
export const DELETED = "deleted";

/** Says that a document still matches its code. It names blobs, not commits, so it survives a rebase or a squash. */
export interface Review {
  id: string;
  /** The document's path at the time of the review. */
  document: string;
  /** The reviewed versions of each file, as blob IDs. */
  files: Record<string, string[]>;
  note?: string;
  author: string;
  time: string;
}

const isReview = (value: unknown): value is Review =>
  isRecord(value) &&
  typeof value.id === "string" &&
  typeof value.document === "string" &&
  isRecord(value.files) &&
  Object.values(value.files).every(Array.isArray);

export const allReviews = once(async (project: Project): Promise<{ reviews: Review[]; problems: Finding[] }> => {
  const paths = (await walk(project.files, REVIEWS)).filter((path) => path.endsWith(".json"));
  const reviews: Review[] = [];
  const problems: Finding[] = [];
  for (const { path, text } of await collect(paths, (each) => readDocument(project.files, each))) {
    const { value, problem } = parseJson(text);
    const message = `This review does not count. ${problem?.message ?? "It needs id, document and files."}`;
    const fix = "Restore it from git, or delete it and review again:  sw drift --reviewed ID";
    if (isReview(value)) reviews.push(value);
    else problems.push(unreadable(path, { line: problem?.line ?? 1, message, fix }));
  }
  return { reviews, problems };
});

/** Each review is a new file named by its content, so two branches never conflict over one. */
export function createReview(review: Review): Edit {
  const text = jsonText(review);
  const hash = sha256(text).slice(0, 10);
  return create(`${REVIEWS}/${slugOf(review.id) || "review"}-${review.time.slice(0, 10)}-${hash}.json`, text);
}
