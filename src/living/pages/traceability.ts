import { groupBy, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { linkType } from "../../base/project/kinds.js";
import { link, section, shortenText, table, text } from "../../base/text/markdown/write.js";
import { decidingTest } from "../../documents/increments/evidence.js";
import type { Graph } from "../../graph/graph.js";
import { stepsFrom } from "../../graph/walk.js";
import type { Contents } from "../contents.js";
import { CRITERIA, type Page, page, TRACEABILITY } from "../page.js";
import { familyOf, LEVELS } from "../relations.js";
import { artifactLinks, globs, nameFirstFew } from "../text/mentions.js";
import { byId } from "./indexes.js";

/** Links that order work or tell its history. They do not say what it is for. */
const UNTRACED_LINKS = new Set<string | undefined>(["dependency", "succession", "amends"]);
/** A row follows this many links, so that a long chain costs no more than a short one. */
const MOST_FOLLOWED = 100;
const LONGEST_TEST = 100;
const PARTS = new Set(["story", "criterion", "task"]);

type DecisionsOn = (artifact: Artifact) => Artifact[];

/** From intent to code: a row for each increment that links to either, and for each other requirement. */
export function traceability(contents: Contents): Page[] {
  const { graph } = contents;
  const hasResults = (increment: Artifact): boolean =>
    contents.incrementOf(increment)?.criteria[0]?.result !== undefined;
  const built = graph.artifacts
    .filter(isIncrement)
    .map((increment) => ({ increment, ancestors: upstreamOf(graph, increment) }))
    .filter(
      ({ increment, ancestors }) => increment.covers.length > 0 || ancestors.some(roleOf) || hasResults(increment),
    );
  const reached = new Set(built.flatMap(({ ancestors }) => ancestors));
  const unimplemented = graph.artifacts
    .filter((each) => roleOf(each) === "requirement" && each.kind !== "capability" && !reached.has(each))
    .map((requirement) => ({ requirement, ancestors: upstreamOf(graph, requirement) }))
    .sort((a, b) => byId(a.requirement, b.requirement));

  const decisionsOn = decisionsByArtifact(graph);
  const head = ["Intent", "Requirements", "Increment", "Criteria and their tasks", "Code", "Tests", "Decisions"];
  const ofIncrements = built.map(({ increment, ancestors }) => row(contents, decisionsOn, increment, ancestors));
  const ofRequirements = unimplemented.map(({ requirement, ancestors }) =>
    row(contents, decisionsOn, requirement, ancestors),
  );
  // A bare list of requirements traces nothing, and the indexes have it.
  const isTraced =
    ofRequirements.some((cells) => cells.filter(Boolean).length > 1) ||
    unimplemented.some(({ ancestors }) => ancestors.some(({ kind }) => kind !== "capability"));
  if (built.length === 0 && !isTraced) return [];
  return [
    page(
      TRACEABILITY,
      "Traceability",
      "Each row reads from why something is wanted to the code that does it. " +
        `The criteria are ${link("written out", TRACEABILITY, CRITERIA)} on a page of their own.`,
      section(2, "Increments", table(head, ofIncrements)),
      section(2, "Requirements that no increment names", table(head, ofRequirements)),
    ),
  ];
}

/** A change is what OpenSpec has in place of an increment. */
const isIncrement = ({ kind }: Artifact): boolean => kind === "increment" || kind === "change";

function roleOf(artifact: Artifact): "intent" | "requirement" | undefined {
  const { kind } = artifact;
  const family = familyOf(artifact);
  if (kind === "decision") return undefined;
  if (["capability", "requirement", "spec"].includes(kind) || family === "needs") return "requirement";
  return family && "intent";
}

/** The artifacts that one exists for, such as its epic and its vision, nearest first. */
function upstreamOf(graph: Graph, start: Artifact): Artifact[] {
  const found = new Set([start]);
  let followed = 0;
  for (const artifact of found) {
    for (const { type, to } of graph.outOf(artifact)) {
      if (artifact !== start && followed++ > MOST_FOLLOWED) break;
      const { upstream, chain } = linkType(type);
      if (upstream === "to" && !UNTRACED_LINKS.has(chain) && to.kind !== "decision" && !PARTS.has(to.kind))
        found.add(to);
    }
  }
  found.delete(start);
  return [...found];
}

function row(contents: Contents, decisionsOn: DecisionsOn, subject: Artifact, ancestors: Artifact[]): string[] {
  const chain = [...ancestors.toReversed(), subject];
  const links = (artifacts: Artifact[]): string => artifactLinks(contents, TRACEABILITY, artifacts);
  const intent = chain.filter((each) => roleOf(each) === "intent");
  // A vision's globs and decisions would be repeated in every row below it.
  const near = chain.filter((each) => roleOf(each) !== "intent" && (each === subject || !isIncrement(each)));
  // A requirement names its capability, which stands alone only for a requirement that is still to come, or gone.
  const withRequirement = new Set(chain.flatMap(({ kind, path }) => (kind === "requirement" ? path : [])));
  return [
    links(intent.sort((a, b) => LEVELS.indexOf(a.kind) - LEVELS.indexOf(b.kind))),
    links(
      chain.filter(
        (each) => roleOf(each) === "requirement" && !(each.kind === "capability" && withRequirement.has(each.path)),
      ),
    ),
    links(isIncrement(subject) ? [subject] : []),
    nameFirstFew(contents.incrementOf(subject)?.criteria ?? [], ({ id, tasks }) =>
      text(`${id} (${tasks.join(", ") || "no task"})`),
    ),
    globs(near.flatMap(({ covers }) => covers)),
    testsCell(contents, subject, [...near, ...near.flatMap(decisionsOn)]),
    nameFirstFew(near.flatMap(decisionsOn), (decision) => `${links([decision])} (${text(decision.status)})`),
  ];
}

/** The results of an increment's criteria, then of the requirements and decisions in its row. */
function testsCell(contents: Contents, subject: Artifact, others: Artifact[]): string {
  const criteria = contents.incrementOf(subject)?.criteria ?? [];
  const confirmed = unique(others).flatMap((artifact) => {
    const found = contents.confirmationOf(artifact);
    return found ? { id: artifact.id, result: found.result, test: decidingTest(found) } : [];
  });
  return nameFirstFew([...criteria.filter(({ result }) => result), ...confirmed], ({ id, result, test }) =>
    text(`${id} ${result}${test ? ` (${shortenText(test, LONGEST_TEST)})` : ""}`),
  );
}

/** The decisions on each artifact, whichever of the two states the link. */
function decisionsByArtifact(graph: Graph): DecisionsOn {
  const pairs = graph.artifacts
    .filter(({ kind }) => kind === "decision")
    .flatMap((decision) => stepsFrom(graph, decision));
  const bySubject = groupBy(pairs, ({ artifact }) => artifact);
  return (artifact) => bySubject.get(artifact)?.map(({ origin }) => origin) ?? [];
}
