import { cached } from "../../base/lib/collections.js";
import {
  capitalize,
  mermaid,
  mermaidLabel,
  section,
  shortenText,
  table,
  text,
} from "../../base/text/markdown/write.js";
import { type DecisionRecord, inForce, type LinkedDecision } from "../../documents/decisions/decisions.js";
import type { Contents } from "../contents.js";
import { DECISION_LOG, type Page, page } from "../page.js";
import { decisionLink, decisionTitle } from "../text/phrases.js";

/** Mermaid draws nothing once a diagram has 500 edges or 50,000 characters. */
const MOST_EDGES = 100;
const LONGEST_LABEL = 60;

/** Every decision by where it stands, and a diagram of which replaced which. */
export function decisionLog(contents: Contents): Page[] {
  const { decisions } = contents;
  const standing = decisions.filter(inForce);
  const others = decisions.filter((decision) => !inForce(decision));
  const proposed = others.filter(({ status }) => status === "proposed");
  const unclear = others.filter(({ status }) => status === "unknown");
  const past = others.filter(({ status }) => status !== "proposed" && status !== "unknown");
  return [
    page(
      DECISION_LOG,
      "Decisions",
      decisions.length === 0 && "No decision has been recorded yet.",
      section(2, "In force", decisionTable(contents, standing)),
      section(2, "Proposed", decisionTable(contents, proposed)),
      section(2, "Without a known status", decisionTable(contents, unclear)),
      section(2, "Not in force", decisionTable(contents, past, true)),
      section(2, "What superseded what", diagrams(decisions)),
    ),
  ];
}

function decisionTable(contents: Contents, decisions: LinkedDecision[], withStatus = false): string {
  const severalFolders = contents.decisions.some(({ folder }) => folder !== contents.decisions[0]?.folder);
  const links = (records: DecisionRecord[]): string =>
    records
      .map(({ id, number, title, path }) =>
        contents.sourceLink(text(number === undefined ? title : id), DECISION_LOG, path),
      )
      .join(", ");
  return table(
    ["Decision", "Status", "Date", "Folder", "Supersedes", "Superseded by", "Amends", "Amended by"],
    decisions.map((decision) => [
      decisionLink(contents, DECISION_LOG, decision),
      withStatus ? capitalize(decision.status) : "",
      text(decision.date ?? ""),
      severalFolders ? text(decision.folder) : "",
      ...[decision.supersedes, decision.supersededBy, decision.amends, decision.amendedBy].map(links),
    ]),
  );
}

type Edge = [old: DecisionRecord, successor: DecisionRecord];

function diagrams(decisions: LinkedDecision[]): string[] {
  const edges = decisions.flatMap((old) => old.supersededBy.map((successor): Edge => [old, successor]));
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
    const undecided = successor.status === "proposed" || successor.status === "rejected";
    const arrow = undecided ? `-.->|${successor.status} successor|` : "-->|superseded by|";
    return `  ${nameOf(old)} ${arrow} ${nameOf(successor)}`;
  });
  return mermaid(["flowchart LR", ...nodes, ...arrows]);
}
