import type { Repository } from "../../base/git/repository.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Increment } from "../../base/lib/types.js";
import type { Project } from "../../base/project/project.js";
import { summarize } from "../../documents/increments/increments.js";
import { isOwnedBy } from "../../documents/increments/ownership.js";
import { workOnBranches } from "../../work/branches.js";
import { columns, dim } from "../style.js";
import { incrementCells, section } from "./work.js";

interface BranchesReply {
  increments: (Increment & { branch: string | undefined; branches: string[] })[];
  findings: Finding[];
  text: string[];
}

/** What `--branches` adds to `sw status`. */
export async function branchesReply(repo: Repository, project: Project, ownedBy?: string): Promise<BranchesReply> {
  const { work, findings } = await workOnBranches(repo, project);
  const increments = work
    .filter(({ increment }) => ownedBy === undefined || isOwnedBy(increment.owner, ownedBy))
    .map(({ increment, branches }) => ({ ...summarize(increment), branch: branches[0], branches }));
  const rows = increments.map((each) => [...incrementCells(each), each.owner ?? "", dim(each.branches.join(", "))]);
  const text =
    rows.length > 0 ? section("On other branches", columns(rows)) : ["Nothing more is open on other branches."];
  return { increments, findings, text };
}
