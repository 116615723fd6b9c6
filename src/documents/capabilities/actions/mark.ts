import { badInput, shellQuote } from "../../../base/lib/findings.js";
import type { Artifact } from "../../../base/project/artifact.js";
import { readDocument, rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { setCapabilityStatus } from "../status.js";

/** The design plugin's statuses. A capability goes through them again with each revision, so any may follow any. */
const STATUSES = ["draft", "review", "approved", "implemented", "deprecated"];

export async function markCapability(project: Project, capability: Artifact, status: string): Promise<Plan<string>> {
  const { id, path } = capability;
  if (!STATUSES.includes(status)) {
    throw badInput("usage", `"${status}" is not a status of ${id}. Its statuses are ${STATUSES.join(", ")}.`, {
      fix: `Name one of them:  sw mark ${shellQuote(id)} STATUS`,
    });
  }
  const document = await readDocument(project.files, path);
  if (!document || capability.status === status) return { edits: [], result: path };
  const text = setCapabilityStatus(document.text, status);
  return { edits: [rewrite(document, text)], result: path };
}
