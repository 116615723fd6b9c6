import { type Finding, warning } from "../../base/lib/findings.js";
import type { Artifact, Source } from "../../base/project/artifact.js";
import { capitalize } from "../../base/text/markdown/write.js";
import { intentOf, type Stored } from "./intent.js";
import type { IntentDecision } from "./schemas.js";
import { type ElementState, elementStates, mitigatedBy, supersededBy } from "./states.js";

const toArtifact = ({ element, snapshot, line, status, inForce }: ElementState): Artifact => ({
  id: element.intentId,
  kind: "intent",
  title: element.label,
  status,
  path: snapshot.path,
  line,
  text: [element.label, ...inForce.map(({ id, data }) => `${id}: ${data.rationale}`)].join("\n\n"),
  resolved: status === "accepted" || status === "modified" || status === "rejected",
  links: mitigatedBy(element).map((target) => ({ type: "mitigates", target, line })),
  covers: [],
});

/** A record's text starts with its rationale, and then says who decided, when and from what. */
function recordArtifact({ id, path, data, lineOf }: Stored<IntentDecision>, superseded: Set<string>): Artifact {
  const { decisionType, intentElement, decisionAuthor, decisionTimestamp, sourceArtifacts, rationale } = data;
  const author = [decisionAuthor.name, decisionAuthor.role, decisionAuthor.organization].filter(Boolean).join(", ");
  const sources = sourceArtifacts.map(({ artifactId, reference }) => `Source: ${artifactId} ${reference}`.trimEnd());
  return {
    id,
    kind: "intent-decision",
    title: `${capitalize(decisionType)} ${intentElement.intentId}: ${intentElement.label}`,
    status: superseded.has(id) ? "superseded" : "current",
    path,
    line: lineOf("rationale"),
    text: [rationale, "", `Decided by ${author} at ${decisionTimestamp}.`, ...sources].join("\n"),
    resolved: true,
    // `sw intent verify` reports a target that is missing, with more to say about it.
    links: [
      { type: "decides", target: intentElement.intentId, optional: true },
      ...supersededBy(data).map((target) => ({ type: "supersedes", target, optional: true })),
    ],
    covers: [],
  };
}

const asUnreadable = ({ message, path, line, fix }: Finding): Finding =>
  warning("unreadable", message, { path, line, fix });

export const intentSource: Source = async (project) => {
  const intent = await intentOf(project);
  const records = [...intent.decisions.values()];
  const superseded = new Set(records.flatMap(({ data }) => supersededBy(data)));
  const artifacts = [
    ...elementStates(intent).map(toArtifact),
    ...records.map((each) => recordArtifact(each, superseded)),
  ];
  return { artifacts, problems: intent.problems.map(asUnreadable) };
};
