import { defaultBranch } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { unique } from "../base/lib/collections.js";
import { badInput } from "../base/lib/findings.js";
import type { Config } from "../base/project/config/config.js";
import { CONFIG, MANIFEST } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { create, type Edit, preview } from "../base/snapshot/edits.js";
import { exists } from "../base/snapshot/snapshot.js";
import { packageVersion } from "../package.js";
import { detectAgents, parseAgents } from "./agents/agents.js";
import { planAgents } from "./agents/install.js";
import { pagesRequest, planPages, withPages } from "./ci/pages.js";
import { type CiService, pagesNote, pipelineNotes, pipelinePath, pipelinePaths } from "./ci/pipelines.js";
import { parseSource, sourceProblems, withSource } from "./ci/source.js";
import { type DecisionSetup, setUpDecisions } from "./decisions.js";
import { huskyFiles } from "./hooks/husky.js";
import { hookEdits, suitableManager } from "./hooks/install.js";
import { addPrepareScript, postinstallNotes } from "./hooks/prepare-script.js";
import { scannerMissing } from "./hooks/secret-scan.js";
import { findScanner } from "./hooks/secret-scanners.js";
import { surveyHooks } from "./hooks/survey.js";
import { installedFiles } from "./installed-files.js";
import { adoptLayouts } from "./layouts.js";
import {
  type HookChoice,
  type Manifest,
  type PagesChoice,
  readManifest,
  recordFiles,
  saveManifest,
} from "./manifest.js";
import { planPrettierIgnore } from "./prettier-ignore.js";
import { newConfigText, planSettings, recommendedSettings, type Setting, suggestScope } from "./settings.js";

export interface InitChoices {
  hooks?: HookChoice;
  ci?: CiService;
  pages?: PagesChoice | false;
  /** Where the pipelines get Specwarden. */
  source?: string;
  secretScan?: boolean;
  trailers?: boolean;
  scope?: Config["limits"]["scope"];
  /** Names separated by commas, or `none`. */
  agents?: string;
}

export interface Initialised extends Pick<DecisionSetup, "decisionFolders" | "unguarded"> {
  created: string[];
  /** Files of the user's that gained or lost a line of ours, and the manifest. */
  updated: string[];
  kept: string[];
  hooks: HookChoice;
  agents: string[];
  /** The other tools whose work was found, and is read from now on. */
  layouts: string[];
  /** What is left for the user to do. */
  notes: string[];
}

/** Plans what `sw init` commits to the working tree. An option that is not given keeps its earlier value. */
export async function planInit(repo: Repository, project: Project, choices: InitChoices): Promise<Plan<Initialised>> {
  if (repo.bare) {
    const fix = "Run this in a clone. To check pushes here:  sw hooks install --server";
    throw badInput("no-project", "This repository is bare, so it has no files to set up.", { fix });
  }
  const { files, config } = project;
  const [manifest, survey] = await Promise.all([readManifest(files), surveyHooks(repo)]);
  const hooks = choices.hooks ?? manifest?.hooks ?? (await suitableManager(files, survey));
  const { ci, secretScan, trailers = survey.trailers } = choices;
  const request = choices.pages === undefined ? undefined : pagesRequest(choices.pages, ci, manifest);
  const before: Manifest = manifest ?? { format: 1, version: packageVersion() };
  const agents: string[] =
    choices.agents === undefined ? (before.agents ?? (await detectAgents(files))) : parseAgents(choices.agents);
  const source = choices.source === undefined ? undefined : await parseSource(repo.root, process.cwd(), choices.source);
  const chosen: Manifest = {
    ...(request ? withPages(before, request) : before),
    hooks,
    ...(ci && { ci: unique([...(manifest?.ci ?? []), ci]) }),
    ...(source && { source }),
    ...(secretScan !== undefined && { secretScan }),
    ...(choices.trailers !== undefined && { trailers }),
    // Finding no sign of an agent is not a choice: the next run looks again.
    ...((agents.length > 0 || choices.agents !== undefined) && { agents }),
  };
  if (chosen.ci?.length) chosen.branch ??= await defaultBranch(repo);

  const forAgents = await planAgents(repo.root, project, chosen, "init");
  const wanted = [...(await installedFiles(repo.root, files, chosen, survey.huskyFolder)), ...forAgents.whole];
  const settings: Setting[] = choices.scope ? [[["limits", "scope"], choices.scope]] : [];
  // Reading more changes what the guard refuses, so a project that is already set up has to ask for it.
  const layouts = manifest || config.layouts.length > 0 ? undefined : await adoptLayouts(repo, project);
  const found = layouts?.settings ?? [];
  const decisions = await setUpDecisions(repo, project, manifest === undefined);
  settings.push(...decisions.settings);
  if (config.path === undefined)
    wanted.push({ path: CONFIG, text: await newConfigText(files, [...settings, ...found]), starter: true });
  const listed = new Map(wanted.map((file) => [file.path, file]));
  const edits: Edit[] = [];
  for (const { path, text } of wanted) if (!(await exists(files, path))) edits.push(create(path, text));
  if (hooks !== "none") {
    const scripts = (await hookEdits(files, { ...survey, trailers }, hooks)).filter(({ path }) => !listed.has(path));
    edits.push(...scripts, ...(await addPrepareScript(files)));
  }
  const written = edits.flatMap(({ path, ...edit }) =>
    edit.kind === "create" ? [listed.get(path) ?? { path, text: edit.content.toString(), starter: true }] : [],
  );
  const pipeline = request && listed.get(pipelinePath(request.service));
  const merge = pipeline && (await planPages(files, pipeline, request, manifest));
  if (merge) written.push(pipeline);
  const pipelines = pipelinePaths(chosen);
  edits.push(...(source ? await withSource(files, pipelines, source, merge?.edits ?? []) : (merge?.edits ?? [])));
  const removed = edits.filter(({ kind }) => kind === "remove").map(({ path }) => path);
  edits.push(...forAgents.plans.flatMap((plan) => plan.edits));
  // The configuration may be in package.json, which an edit above may have changed.
  const defaults = manifest ? [] : [...(await recommendedSettings(files)), ...found];
  const planned = (await preview(files, edits)).files;
  const configured = await planSettings(planned, settings, defaults);
  edits.push(...configured.edits, ...(await planPrettierIgnore(files, wanted)));
  edits.push(...saveManifest(manifest, recordFiles(chosen, written, removed)));

  const paths = (...kinds: Edit["kind"][]): string[] =>
    unique(edits.filter(({ kind }) => kinds.includes(kind)).map(({ path }) => path));
  const concerned = [
    config.path ?? CONFIG,
    ...listed.keys(),
    ...forAgents.plans.map(({ result }) => result.path),
    MANIFEST,
  ];
  if (hooks === "husky") concerned.push(...huskyFiles(survey.huskyFolder, trailers));
  const kept = [...new Set(concerned)].filter((path) => !edits.some((edit) => edit.path === path));
  const notes = ci ? await pipelineNotes(files, ci, !manifest?.ci?.includes(ci)) : [];
  if (request) notes.push(pagesNote(request.service, request.pages));
  if (trailers && hooks !== "none") notes.push("Commit messages gain a trailer that names the active increment.");
  notes.push(...postinstallNotes(edits), ...(layouts?.notes ?? []), ...configured.notes, ...decisions.notes);
  if (!choices.scope && !manifest) notes.push(...(await suggestScope(repo, config)));
  const dropped = before.agents?.filter((name) => !agents.includes(name)) ?? [];
  if (dropped.length > 0) notes.push(`The files for ${dropped.join(", ")} stay, but are no longer updated.`);
  const scans = chosen.secretScan;
  const scanner = scans ? findScanner(repo.root) : undefined;
  if (scanner) notes.push(`The commit hook scans staged documents for secrets with ${scanner.name}.`);
  const findings = scans && !scanner ? [scannerMissing("documents cannot be scanned for secrets yet")] : [];
  const { decisionFolders, unguarded } = decisions;
  return {
    edits,
    findings: [
      ...(merge?.findings ?? []),
      ...forAgents.findings,
      ...configured.findings,
      ...(await sourceProblems(planned, pipelines)),
      ...findings,
    ],
    result: {
      created: paths("create"),
      updated: paths("write", "remove"),
      kept,
      layouts: layouts?.names ?? [],
      hooks,
      agents,
      notes,
      decisionFolders,
      unguarded,
    },
  };
}
