import { isDeepStrictEqual } from "node:util";
import { compareText } from "../collections.js";
import { badInput } from "../findings.js";
import { jsonText } from "../formats/json.js";
import type { Repository } from "../git/repository.js";
import { CONFIG, HOME, MANIFEST } from "../model/layout.js";
import type { Plan } from "../model/plan.js";
import type { Project } from "../model/project.js";
import { fillTemplate } from "../model/templates.js";
import { create, type Edit, write } from "../snapshot/edits.js";
import { exists } from "../snapshot/snapshot.js";
import { surveyHooks } from "./hook-survey.js";
import { hookEdits, suitableManager } from "./hooks.js";
import { huskyFiles } from "./husky-scripts.js";
import { fingerprint, type HookChoice, type Manifest, readManifest } from "./manifest.js";
import { type CiService, planPipeline } from "./pipelines.js";
import { addPrepareScript } from "./prepare-script.js";
import { scannerMissing } from "./secret-scan.js";
import { findScanner } from "./secret-scanners.js";

export interface InitChoices {
  hooks?: HookChoice;
  ci?: CiService;
  secretScan?: boolean;
}

export interface Initialised {
  created: string[];
  /** Files of the user's that gained or lost a line of ours, and the manifest. */
  updated: string[];
  kept: string[];
  hooks: HookChoice;
  /** What is left for the user to do. */
  notes: string[];
}

/** Plans what `sw init` commits to the working tree. What is left unsaid is as it was chosen before. */
export async function planInit(repo: Repository, project: Project, choices: InitChoices): Promise<Plan<Initialised>> {
  if (repo.bare) {
    const fix = "Run this in a clone. To check pushes here:  sw hooks install --server";
    throw badInput("no-project", "This repository is bare, so it has no files to set up.", { fix });
  }
  const { files, config } = project;
  const [manifest, survey] = await Promise.all([readManifest(files), surveyHooks(repo)]);
  const hooks = choices.hooks ?? manifest?.hooks ?? (await suitableManager(files, survey));
  const pipeline = choices.ci && (await planPipeline(repo, files, choices.ci, manifest));

  const wanted = new Map([[`${HOME}/README.md`, await fillTemplate(files, "init/README.md", {})]]);
  if (config.path === undefined) wanted.set(CONFIG, await fillTemplate(files, "init/config.json", {}));
  for (const [path, text] of Object.entries(pipeline?.files ?? {})) wanted.set(path, text);

  const edits: Edit[] = [];
  for (const [path, text] of wanted) if (!(await exists(files, path))) edits.push(create(path, text));
  if (hooks !== "none") edits.push(...(await hookEdits(files, survey, hooks)), ...(await addPrepareScript(files)));
  edits.push(...recordInManifest(manifest, edits, { ...choices, hooks }));

  const paths = (...kinds: Edit["kind"][]): string[] =>
    edits.filter(({ kind }) => kinds.includes(kind)).map(({ path }) => path);
  const concerned = [config.path ?? CONFIG, ...wanted.keys(), MANIFEST];
  if (hooks === "husky") concerned.push(...huskyFiles(survey.huskyFolder));
  const kept = [...new Set(concerned)].filter((path) => !edits.some((edit) => edit.path === path));
  const notes = pipeline?.notes ?? [];
  const scans = choices.secretScan ?? manifest?.secretScan;
  const scanner = scans ? findScanner(repo.root) : undefined;
  if (scanner) notes.push(`The commit hook scans staged documents for secrets with ${scanner.name}.`);
  const findings = scans && !scanner ? [scannerMissing("documents cannot be scanned for secrets yet")] : [];
  return {
    edits,
    findings,
    result: { created: paths("create"), updated: paths("write", "remove"), kept, hooks, notes },
  };
}

function recordInManifest(was: Manifest | undefined, edits: Edit[], { hooks, ci, secretScan }: InitChoices): Edit[] {
  const hashes = new Map(Object.entries(was?.files ?? {}));
  for (const edit of edits) {
    if (edit.kind === "create") hashes.set(edit.path, fingerprint(edit.content));
    if (edit.kind === "remove") hashes.delete(edit.path);
  }
  const now: Manifest = {
    ...was,
    format: 1,
    hooks,
    ...(ci && { ci: [...new Set([...(was?.ci ?? []), ci])] }),
    ...(secretScan !== undefined && { secretScan }),
    files: Object.fromEntries([...hashes].sort(([a], [b]) => compareText(a, b))),
  };
  if (isDeepStrictEqual(was, now)) return [];
  // A short list stays on one line, as Prettier would have it.
  const text = jsonText(now).replace(/(?<="ci": )\[[^\]]*\]/, (list) => list.replace(/\s/g, "").replaceAll(",", ", "));
  return [(was ? write : create)(MANIFEST, text)];
}
