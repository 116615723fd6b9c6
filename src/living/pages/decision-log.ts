import { cached, groupBy } from "../../base/lib/collections.js";
import {
  capitalize,
  mermaid,
  mermaidLabel,
  section,
  shortenText,
  table,
  text,
} from "../../base/text/markdown/write.js";
import { type DecisionRecord, isDecided, type LinkedDecision } from "../../documents/decisions/decisions.js";
import { standingOf } from "../../documents/decisions/standing.js";
import type { Contents } from "../contents.js";
import { DECISION_LOG, type Page, page } from "../page.js";
import { decisionLink, decisionTitle } from "../text/phrases.js";

/** Mermaid draws nothing once a diagram has 500 edges or 50,000 characters. */
const MOST_EDGES = 100;
const LONGEST_LABEL = 60;

/** Every decision by where it stands, and a diagram of which replaced which. */
export function decisionLog(contents: Contents): Page[] {
  const { decisions } = contents;
  const groups = groupBy(decisions, headingOf);
  return [
    page(
      DECISION_LOG,
      "Decisions",
      decisions.length === 0 && "No decision has been recorded yet.",
      HEADINGS.map((heading) =>
        section(2, heading, decisionTable(contents, groups.get(heading) ?? [], heading === "Not in force")),
      ),
      section(2, "What superseded what", diagrams(decisions)),
    ),
  ];
}

const HEADINGS = ["In force", "Proposed", "Without a known status", "Not in force"] as const;

function headingOf(decision: LinkedDecision): (typeof HEADINGS)[number] {
  const { status, inForce } = standingOf(decision);
  if (inForce) return "In force";
  if (status === "proposed") return "Proposed";
  return status === "unknown" ? "Without a known status" : "Not in force";
}

function decisionTable(contents: Contents, decisions: LinkedDecision[], withStatus: boolean): string {
  const severalFolders = contents.decisions.some(({ folder }) => folder !== contents.decisions[0]?.folder);
  const link = ({ id, number, title, path }: DecisionRecord): string =>
    contents.sourceLink(text(number === undefined ? title : id), DECISION_LOG, path);
  const links = (records: DecisionRecord[]): string => records.map(link).join(", ");

  function row(decision: LinkedDecision): string[] {
    const { status, supersededBy, amendedBy, proposedSuccessors, proposedAmendments } = standingOf(decision);
    const { supersedes, amends } = decision.certain;
    const decided = isDecided(decision);
    const proposals = [
      ...(status === "proposed" ? supersedes.map((old) => `would supersede ${link(old)}`) : []),
      ...(status === "proposed" ? amends.map((old) => `would amend ${link(old)}`) : []),
      ...proposedSuccessors.map((next) => `${link(next)} (proposed successor)`),
      ...proposedAmendments.map((next) => `${link(next)} (proposed amendment)`),
    ];
    return [
      decisionLink(contents, DECISION_LOG, decision),
      withStatus ? capitalize(status) : "",
      text(decision.date ?? ""),
      severalFolders ? text(decision.folder) : "",
      decided ? links(supersedes) : "",
      links(supersededBy),
      decided ? links(amends) : "",
      links(amendedBy),
      proposals.join(", "),
      decision.ambiguous.map(({ target }) => text(target)).join(", "),
    ];
  }

  const relations = ["Supersedes", "Superseded by", "Amends", "Amended by", "Proposals", "Ambiguous references"];
  return table(["Decision", "Status", "Date", "Folder", ...relations], decisions.map(row));
}

type Edge = [old: DecisionRecord, successor: DecisionRecord];

function diagrams(decisions: LinkedDecision[]): string[] {
  const edges = decisions.flatMap((old) => old.certain.supersededBy.map((successor): Edge => [old, successor]));
  const drawn: string[] = [];
  for (let at = 0; at < edges.length; at += MOST_EDGES) drawn.push(diagram(edges.slice(at, at + MOST_EDGES)));
  return drawn;
}

function diagram(edges: Edge[]): string {
  const names = new Map<string, string>();
  const nodes: string[] = [];
  const nameOf = (record: DecisionRecord): string =>
    cached(names, record.path, () => {
      const name = `d${names.size + 1}`;
      nodes.push(`  ${name}[${mermaidLabel(shortenText(decisionTitle(record), LONGEST_LABEL))}]`);
      return name;
    });
  const arrows = edges.map(([old, successor]) => {
    const arrow = isDecided(successor) ? "-->|superseded by|" : `-.->|${successor.status} successor|`;
    return `  ${nameOf(old)} ${arrow} ${nameOf(successor)}`;
  });
  return mermaid(["flowchart LR", ...nodes, ...arrows]);
}
