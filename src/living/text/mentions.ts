import { unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { capitalize, shortenText, text } from "../../base/text/markdown/write.js";
import type { Contents } from "../contents.js";
import { incrementLink, statusOf } from "./phrases.js";

const LONGEST_TITLE = 120;
const MOST_NAMED = 20;

/** A link to an artifact by its ID and title: to an increment's page, and to the source of anything else. */
export function artifactLink(contents: Contents, from: string, artifact: Artifact): string {
  const increment = contents.incrementOf(artifact);
  if (increment) return incrementLink(from, increment);
  const { id, kind, path } = artifact;
  const title = shortenText(artifact.title, LONGEST_TITLE);
  // A requirement's ID is its capability and its title again.
  const lead = kind === "requirement" ? (id.split("/")[0] ?? id) : id;
  return contents.sourceLink(text(title === "" || title === id ? id : `${lead}: ${title}`), from, path);
}

export function artifactStatus({ incrementOf }: Contents, artifact: Artifact): string {
  const increment = incrementOf(artifact);
  return increment ? statusOf(increment) : text(capitalize(artifact.status));
}

/** The first few of some items, so that one much-linked artifact cannot swell every row that names it. */
export function nameFirstFew<T>(items: T[], name: (item: T) => string): string {
  const all = unique(items);
  const named = all.slice(0, MOST_NAMED).map(name).join(", ");
  return all.length > MOST_NAMED ? `${named} and ${all.length - MOST_NAMED} more` : named;
}

export const artifactLinks = (contents: Contents, from: string, artifacts: Artifact[]): string =>
  nameFirstFew(artifacts, (artifact) => artifactLink(contents, from, artifact));

/** Globs as they are written. Listing the files would make the pages stale with every new source file. */
export const globs = (patterns: string[]): string =>
  nameFirstFew(patterns, (glob) =>
    /^[^`|\s\p{C}]+$/u.test(glob) && !glob.includes("](") ? `\`${glob}\`` : text(glob),
  );
