import { groupBy } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { listField } from "../../base/text/front-matter.js";
import { list, section, table, text } from "../../base/text/markdown/write.js";
import type { LinkedDecision } from "../../documents/decisions/decisions.js";
import { standingOf } from "../../documents/decisions/standing.js";
import { above, below } from "../../graph/walk.js";
import type { Contents, PagedIncrement } from "../contents.js";
import { type Page, page } from "../page.js";
import { dependencies } from "../relations.js";
import { artifactLink, artifactStatus, nameFirstFew } from "../text/mentions.js";
import { criteriaMet, decisionLink, incrementTitle, statusOf, tasksDone } from "../text/phrases.js";

/** A page for each increment. */
export function incrementPages(contents: Contents): Page[] {
  const mentions = contents.decisions.flatMap((decision) =>
    listField(decision.text.fields.increment).map((named) => ({ decision, named })),
  );
  const byNumber = groupBy(mentions, ({ named }) => keyOf(named));
  const byName = groupBy(mentions, ({ named }) => named);
  return contents.increments.map((increment) => {
    const { layout, id, slug } = increment;
    // Other tools repeat their numbers, or have none.
    const found = layout === "specweave" ? byNumber.get(keyOf(id)) : (byName.get(id) ?? byName.get(slug));
    const decisions = (found ?? []).map(({ decision }) => decision);
    return incrementPage(contents, increment, decisions);
  });
}

/** The same for `7`, `0007` and `0007-export`. */
const keyOf = (id: string): string => id.replace(/^0+|-.*/gs, "").toUpperCase();

function incrementPage(contents: Contents, increment: PagedIncrement, decisions: LinkedDecision[]): Page {
  const { page: path, reason } = increment;
  const paused = increment.pausedFor;
  const made = decisions.map(
    (decision) => `${decisionLink(contents, path, decision)} (${standingOf(decision).status})`,
  );
  const documentLink = (file: string): string =>
    contents.sourceLink(text(file.slice(increment.path.length + 1)), path, file);
  return page(
    path,
    incrementTitle(increment),
    facts(increment),
    relatedWork(contents, increment),
    reason && `> Reason for closing: ${text(reason)}`,
    paused && `> Paused: ${paused}`,
    increment.text,
    section(2, "Decisions", list(made)),
    section(2, "Documents", list(increment.documents.map(documentLink))),
  );
}

function facts(increment: PagedIncrement): string {
  const { type, project = "", board = "", owner = "", shelf } = increment;
  const status = statusOf(increment) + (shelf === "_archive" ? " (archived)" : "");
  const labels = [type, project, board, owner].map(text);
  return table(
    ["Status", "Closed", "Type", "Project", "Board", "Owner", "Tasks done", "Criteria met"],
    [[status, increment.closedOn, ...labels, tasksDone(increment), criteriaMet(increment)]],
  );
}

function relatedWork(contents: Contents, increment: PagedIncrement): string {
  const { graph } = contents;
  const artifact = contents.artifactOf(increment);
  if (!artifact) return "";
  const groups = [
    ["Part of", above(graph, artifact, "parent")],
    ["Depends on", dependencies(graph, artifact)],
    ["Needed by", below(graph, artifact, "dependency")],
  ] as const;
  const withStatus = (other: Artifact): string =>
    `${artifactLink(contents, increment.page, other)} (${artifactStatus(contents, other) || "No status"})`;
  return list(
    groups.flatMap(([label, others]) => (others.length > 0 ? `${label}: ${nameFirstFew(others, withStatus)}` : [])),
  );
}
