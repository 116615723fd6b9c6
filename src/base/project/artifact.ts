import type { Finding } from "../lib/findings.js";
import type { Project } from "./project.js";

export interface Link {
  /** See `linkType` in kinds.ts. */
  type: string;
  /** An ID or a path, as written. The graph resolves it. */
  target: string;
  line?: number;
  /** The file that states it, if that is not the artifact's own. */
  path?: string;
  /** It may name something outside the repository, so finding no target is no fault. */
  optional?: boolean;
  /** The line that it stands in, which can tell apart artifacts that share an ID. */
  context?: string;
  /** The paths of the artifacts that it can mean, where its format has rules of its own for finding them. */
  among?: string[];
}

/** A story, criterion or task, with the IDs that its increment's own files use. */
export interface Part {
  kind: "story" | "requirement" | "criterion" | "task";
  id: string;
  title: string;
  status: string;
  line: number;
  /** The story that it belongs to, if it does not belong to the increment itself. */
  parent?: string;
  implemented?: string[];
  satisfied?: string[];
  /** A criterion or requirement that no task names, although one should. */
  lacksTask?: boolean;
}

/** Anything that has an ID and can be linked to: a node of the graph. */
export interface Artifact {
  id: string;
  kind: string;
  title: string;
  status: string;
  path: string;
  line?: number;
  /** Other spellings that find it, and that links may use. */
  aliases?: string[];
  /** Its own words, verbatim. Those of increments would not fit in memory, so `readArtifactText` reads them again. */
  text?: string;
  /** The files that hold its words, where `path` is a folder. */
  documents?: { path: string; text: string }[];
  /** Done, decided or retired: it blocks nothing. */
  resolved: boolean;
  /** Closed or archived work, whose gaps nobody will mend. */
  closed?: boolean;
  links: Link[];
  /** Globs for the code that it governs. */
  covers: string[];
  /** The issue that it was written for: as it is named, such as `github:acme/shop#12`, and its address. */
  sourceIssue?: { name: string; url: string | null };
  /** Its own weight only: high 3, medium 2, low 1. */
  priority?: number;
  /** An increment's stories, criteria and tasks, whose IDs are the prefix, a slash and their own. See graph/parts.ts. */
  parts?: { prefix: string; specPath: string; tasksPath: string; list: Part[] };
  /** Of a part: its index in that list. */
  ordinal?: number;
  lacksTask?: boolean;
}

/** Reads the artifacts of one format. */
export type Source = (project: Project) => Promise<{ artifacts: Artifact[]; problems: Finding[] }>;

export type ArtifactSummary = Pick<Artifact, "id" | "kind" | "title" | "status" | "path" | "line">;

export const summarizeArtifact = ({ id, kind, title, status, path, line }: Artifact): ArtifactSummary => ({
  id,
  kind,
  title,
  status,
  path,
  ...(line === undefined ? {} : { line }),
});
