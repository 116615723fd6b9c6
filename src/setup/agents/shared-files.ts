import { readlinkSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathFrom } from "../../base/lib/paths.js";
import { readDocument, rewrite } from "../../base/project/documents.js";
import type { Plan } from "../../base/project/plan.js";
import { fillTemplate } from "../../base/project/templates.js";
import { create } from "../../base/snapshot/edits.js";
import { kindOf, parentOf, type Snapshot } from "../../base/snapshot/snapshot.js";
import { lstatIfExists } from "../../base/snapshot/write/disk.js";
import { commandFor, findDependency, withCommand } from "../package-manager.js";
import type { FileUpdate } from "../update-file.js";
import { AGENTS, type AgentName } from "./agents.js";
import { findBlock, withBlock } from "./block.js";
import { HOOK_SETTINGS, withHooks } from "./hook-settings.js";
import { obstacleTo, skippedFileWarning } from "./obstacles.js";

const INSTRUCTIONS = "AGENTS.md";

/** `init` adds what is missing and replaces nothing; `update` renews what is there and brings nothing back. */
type Occasion = "init" | "update";

/** A file of the user's that holds a part of ours. */
interface SharedFile {
  path: string;
  /** Its text with our part as the occasion calls for; undefined if the user took the part out. */
  edit(text: string | undefined): string | undefined;
}

/** The file of this repository that a symbolic link leads to, or else the path itself. */
async function resolveLink(root: string, files: Snapshot, path: string): Promise<string> {
  if ((await kindOf(files, path)) !== "other") return path;
  try {
    const real = realpathSync(join(root, path));
    const target = pathFrom(realpathSync(root), real);
    return (await kindOf(files, target)) === "file" ? target : path;
  } catch {
    // A link that leads nowhere is reported with the other obstacles.
    return path;
  }
}

/** Where git cannot make links, it checks one out as a file that holds only the target's name. */
const isLinkAsText = (text: string): boolean => /^[\w./-]{1,200}\.md$/.test(text);

function blockIn(path: string, body: string, occasion: Occasion): SharedFile {
  return {
    path,
    edit(text = "") {
      if (isLinkAsText(text)) return text;
      if (findBlock(path, text)) return occasion === "init" ? text : withBlock(path, text, body);
      if (/^@(?:\.\/)?AGENTS\.md[ \t]*$/m.test(text) && body.startsWith("@")) return text;
      return occasion === "init" ? withBlock(path, text, body) : undefined;
    },
  };
}

async function planShared(files: Snapshot, { path, edit }: SharedFile): Promise<Plan<FileUpdate>> {
  const obstacle = await obstacleTo(files, path);
  if (obstacle) return { edits: [], findings: [skippedFileWarning(obstacle)], result: { path, status: "unmanaged" } };
  const document = await readDocument(files, path);
  const text = edit(document?.text);
  if (text === undefined) return { edits: [], result: { path, status: "deleted" } };
  if (!document) return { edits: [create(path, text)], result: { path, status: "created" } };
  if (text === document.text) return { edits: [], result: { path, status: "current" } };
  return { edits: [rewrite(document, text)], result: { path, status: "updated" } };
}

/** Plans the block in AGENTS.md, the pointers to it, and the agents' hooks. */
export async function planSharedFiles(
  root: string,
  files: Snapshot,
  agents: AgentName[],
  occasion: Occasion,
): Promise<Plan<FileUpdate>[]> {
  const home = await resolveLink(root, files, INSTRUCTIONS);
  const dependency = await findDependency(files);
  const block = withCommand(await fillTemplate(files, "agents/block.md", {}), dependency);
  const hint = dependency ? `\nWhere its output says \`sw\`, run \`${commandFor(dependency)}\`.\n` : "";
  const shared = [blockIn(home, block + hint, occasion)];
  for (const agent of agents) {
    const { pointer } = AGENTS[agent];
    if (!pointer) continue;
    // Two names for one file need no pointer, whichever of them is the link. One may be made before its target.
    const target = await resolveLink(root, files, pointer.path);
    if (target === home || (await linksTo(root, files, pointer.path, home))) continue;
    shared.push(blockIn(pointer.path, pointer.line, occasion));
  }
  const options = { viaYarn: dependency?.manager === "yarn-modern", renew: occasion === "update" };
  for (const settings of agents.flatMap((agent) => HOOK_SETTINGS[agent] ?? [])) {
    const edit: SharedFile["edit"] = (text) =>
      text === undefined && occasion === "update" ? text : withHooks(settings, text, options);
    shared.push({ path: settings.path, edit });
  }
  return Promise.all(shared.map((file) => planShared(files, file)));
}

const linksTo = async (root: string, files: Snapshot, link: string, target: string): Promise<boolean> =>
  (await kindOf(files, link)) === "other" &&
  lstatIfExists(join(root, link))?.isSymbolicLink() === true &&
  resolve(root, parentOf(link), readlinkSync(join(root, link))) === join(root, target);
