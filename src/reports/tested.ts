import { collect } from "../base/lib/collections.js";
import type { Artifact } from "../base/project/artifact.js";
import { once, type Project } from "../base/project/project.js";
import { parentOf } from "../base/snapshot/snapshot.js";
import { loadEvidence, loadProof, type Proof, resultLabel } from "../documents/increments/evidence.js";
import { findIncrement } from "../documents/increments/increments.js";
import { confirmationFinder } from "../graph/confirmations.js";

/** What the last `sw verify` recorded for a criterion, a requirement or a decision. */
export interface Tested extends Pick<Proof, "tests" | "manual"> {
  /** `stale` if it has been reworded since. */
  result: Proof["result"] | "stale";
}

const proofIn = once(
  async (project, path: string): Promise<Proof[] | undefined> =>
    // Most folders have no evidence, and then the increment need not be read.
    (await loadEvidence(project, { path })).data && loadProof(project, await findIncrement(project, path)),
  (path) => path,
);

/** The results of those artifacts that have any on record. */
export async function findTested(project: Project, artifacts: Artifact[]): Promise<Map<Artifact, Tested>> {
  const findConfirmation = await confirmationFinder(project);
  const found = await collect(artifacts, async (artifact): Promise<[Artifact, Tested] | undefined> => {
    const confirmation = findConfirmation(artifact);
    if (confirmation) return [artifact, confirmation];
    // In spec-kit's layout, an increment's requirements are among its criteria.
    if (artifact.kind !== "criterion" && artifact.kind !== "requirement") return undefined;
    const proof = (await proofIn(project, parentOf(artifact.path)))?.find(({ line }) => line === artifact.line);
    return proof && [artifact, { result: resultLabel(proof), tests: proof.tests, manual: proof.manual }];
  });
  return new Map(found);
}

/** What `--json` adds to an artifact that has results. */
export const summarizeTested = (tested: Tested | undefined): object =>
  tested ? { result: tested.result, tests: tested.tests.map(({ name }) => name) } : {};
