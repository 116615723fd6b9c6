import type { Repository } from "../../base/git/repository.js";
import { badInput, type Finding, SpecwardenError, warning } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { assertCheckedOut } from "../../base/snapshot/checkout.js";
import { preview } from "../../base/snapshot/edits.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";
import { worktreeSnapshot } from "../../base/snapshot/worktree.js";
import { applyEdits } from "../../base/snapshot/write/apply.js";
import { recordReads } from "../../base/snapshot/write/concurrent.js";
import { finishInterrupted } from "../../base/snapshot/write/interrupted.js";
import { withLock } from "../../base/snapshot/write/lock.js";
import { readManifest, recordFiles, saveManifest } from "../manifest.js";
import { EVERYDAY_HOOKS } from "./files.js";
import { huskySupport } from "./husky.js";
import { type HookManager, hookEdits, suitableManager } from "./install.js";
import { addPrepareScript, removePrepareScript } from "./prepare-script.js";
import { surveyHooks } from "./survey.js";

/** A bare repository takes the server's hook and a clone the others, so `--server` must agree with the place. */
export function assertServerFlag(repo: Repository, server: boolean, verb: string): void {
  if (repo.bare === server) return;
  throw server
    ? badInput("usage", "--server is for a bare repository, and this one has a working tree.", {
        fix: `Run it in the repository that people push to, or here without it:  sw hooks ${verb}`,
      })
    : badInput("usage", "This repository is bare, so nobody commits in it.", {
        fix: `For the hook that checks pushes:  sw hooks ${verb} --server`,
      });
}

/** Plans the committed part of `sw hooks install`, and names the manager: the one chosen at `sw init`, if any. */
export async function planHookInstall(repo: Repository, { files }: Project): Promise<Plan<HookManager>> {
  const [manifest, survey] = await Promise.all([readManifest(files), surveyHooks(repo)]);
  const chosen = manifest?.hooks === "none" ? undefined : manifest?.hooks;
  const manager = chosen ?? (await suitableManager(files, survey));
  // husky runs only the scripts that are on the disk, so it is the disk that must hold them.
  const edits = await hookEdits(worktreeSnapshot(repo.root), survey, manager);
  await assertCheckedOut(
    repo,
    edits.map(({ path }) => path),
  );
  return { edits, result: manager };
}

/**
 * Plans the committed part of `sw doctor --fix`. Unlike an install, it joins a husky that was taken up later, and puts
 * back the install script, which `husky init` overwrites.
 */
export async function planHookRepair(repo: Repository, project: Project): Promise<Plan<HookManager>> {
  const { files } = project;
  const [manifest, survey] = await Promise.all([readManifest(files), surveyHooks(repo)]);
  const script = await addPrepareScript(files);
  if (manifest?.hooks !== "git" || !survey.huskyActive) {
    const plan = await planHookInstall(repo, project);
    return { ...plan, edits: [...plan.edits, ...script] };
  }
  const joined = await hookEdits(files, survey, "husky");
  const support = huskySupport(survey.huskyFolder).filter(({ path }) => joined.some((edit) => edit.path === path));
  const chosen = saveManifest(manifest, recordFiles({ ...manifest, hooks: "husky" }, support));
  return { edits: [...joined, ...script, ...chosen], result: "husky" };
}

/** The committed part of `sw hooks uninstall`. It asks no rule, so the way out stays open under any configuration. */
export function removeCommittedHooks(repo: Repository, dryRun = false): Promise<Plan<undefined>> {
  if (dryRun) return planHookRemoval(repo, worktreeSnapshot(repo.root));
  return withLock(repo, async () => {
    const recovered = finishInterrupted(repo);
    const files = recordReads(worktreeSnapshot(repo.root));
    const plan = await planHookRemoval(repo, files);
    await applyEdits(repo, files, plan.edits);
    return { ...plan, findings: [...recovered, ...(plan.findings ?? [])] };
  });
}

async function planHookRemoval(repo: Repository, files: Snapshot): Promise<Plan<undefined>> {
  const survey = await surveyHooks(repo);
  const unread: Finding[] = [];
  const prepare = await removePrepareScript(files).catch((cause: unknown) => {
    if (!(cause instanceof SpecwardenError)) throw cause;
    const fix = "Mend it, and take `specwarden hooks install` out of its scripts.";
    unread.push(...cause.findings.map((finding): Finding => ({ ...finding, severity: "warning", fix })));
    return [];
  });
  const edits = [...(await hookEdits(files, survey, "none")), ...prepare];
  const left = survey.state?.husky?.made ? await (await preview(files, edits)).files.list(survey.huskyFolder) : [];
  const message = "husky is off again, as it was before Specwarden came, so this script no longer runs.";
  const fix = "To keep it running, install husky and run it.";
  const findings = left
    .filter(({ name }) => EVERYDAY_HOOKS.includes(name))
    .map(({ name }) => warning("hooks-incomplete", message, { path: `${survey.huskyFolder}/${name}`, fix }));
  return { edits, findings: [...unread, ...findings], result: undefined };
}
