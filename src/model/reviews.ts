import { collect, isRecord } from "../collections.js";
import { sha256 } from "../digest.js";
import type { Finding } from "../findings.js";
import { slugOf } from "../formats/inline.js";
import { jsonText, parseJson } from "../formats/json.js";
import { create, type Edit } from "../snapshot/edits.js";
import { walk } from "../snapshot/snapshot.js";
import { readDocument, unreadable } from "./documents.js";
import { HOME } from "./layout.js";
import { once, type Project } from "./project.js";

export const REVIEWS = `${HOME}/reviews`;

/** Stands for the blob of a file that is gone. */
export const DELETED = "deleted";

/** "Reviewed, still true." It names contents and no commit, so a rebase or a squash leaves it as true as it was. */
export interface Review {
  id: string;
  /** Where the document lay. */
  document: string;
  /** The versions of each file that the document was found to hold for, as git's blob IDs. */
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
  const text = jsonText(review).replace(/\[\n[\s",\da-flt]+\]/g, (list) =>
    list.replace(/\s/g, "").replaceAll(",", ", "),
  );
  const hash = sha256(text).slice(0, 10);
  return create(`${REVIEWS}/${slugOf(review.id) || "review"}-${review.time.slice(0, 10)}-${hash}.json`, text);
}
