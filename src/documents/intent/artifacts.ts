import { type Finding, warning } from "../../base/lib/findings.js";
import type { Artifact, Source } from "../../base/project/artifact.js";
import { intentOf } from "./intent.js";
import { type ElementState, elementStates, mitigatedBy } from "./states.js";

const toArtifact = ({ element, snapshot, line, status }: ElementState): Artifact => ({
  id: element.intentId,
  kind: "intent",
  title: element.label,
  status,
  path: snapshot.path,
  line,
  text: element.label,
  resolved: status === "accepted" || status === "modified" || status === "rejected",
  links: mitigatedBy(element).map((target) => ({ type: "mitigates", target, line })),
  covers: [],
});

const asUnreadable = ({ message, path, line, fix }: Finding): Finding =>
  warning("unreadable", message, { path, line, fix });

export const intentSource: Source = async (project) => {
  const intent = await intentOf(project);
  return { artifacts: elementStates(intent).map(toArtifact), problems: intent.problems.map(asUnreadable) };
};
