import { blocks, capitalize, link, section, table, text } from "../../base/text/markdown/write.js";
import { standingOf } from "../../documents/decisions/standing.js";
import type { Contents } from "../../living/contents.js";
import { DECISION_LOG, OVERVIEW } from "../../living/page.js";
import { newestFirst, workSections } from "../../living/pages/overview.js";
import { decisionLink } from "../../living/text/phrases.js";

const MOST_DECISIONS = 8;

/** The overview for people who come back often: a proposal is news too, and what has shipped comes last. */
export function frontPage(contents: Contents): string {
  const { decisions } = contents;
  const { inProgress, next, shipped } = workSections(contents);
  const rows = newestFirst(decisions, ({ date }) => date ?? "")
    .slice(0, MOST_DECISIONS)
    .map((each) => [
      decisionLink(contents, OVERVIEW, each),
      capitalize(standingOf(each).status),
      text(each.date ?? ""),
    ]);
  const recent = section(
    2,
    "Recent decisions",
    table(["Decision", "Status", "Date"], rows) || "No decision has been recorded yet.",
    decisions.length > rows.length && `${link(`See all ${decisions.length}`, OVERVIEW, DECISION_LOG)}.`,
  );
  return blocks(inProgress, recent, next, shipped);
}
