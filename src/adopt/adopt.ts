import { markdownFiles } from "../base/git/files.js";
import type { Repository } from "../base/git/repository.js";
import { unique } from "../base/lib/collections.js";
import { loadConfig } from "../base/project/config/config.js";
import type { Plan } from "../base/project/plan.js";
import { type Project, projectOf } from "../base/project/project.js";
import { checkoutSnapshot } from "../base/snapshot/checkout.js";
import { type Performed, perform } from "../guard/perform.js";
import { andThen } from "../work/steps.js";
import { type Filed, fileDocuments } from "./file-documents.js";
import { guardFolders } from "./guard-folders.js";
import { type Numbered, numberInformalRecords } from "./informal.js";
import { isSaved, saveSurvey } from "./save.js";
import { type Survey, surveyRepository } from "./survey.js";

type Arranged = Filed &
  Numbered & {
    /** The folders of records that were not guarded before. */
    guarded: string[];
  };

export type Adopted = Arranged & { survey: Survey; report: string };

/** What `sw adopt` saved is no part of the survey, or each run would count the one before it. */
const withoutSaved = (project: Project): Project => ({
  ...project,
  ignores: (path) => isSaved(path) || project.ignores(path),
});

/** Surveys the working tree, whether or not it holds a project. */
export async function surveyCheckout(repo: Repository): Promise<Survey> {
  const files = await checkoutSnapshot(repo);
  return surveyRepository(repo, withoutSaved(projectOf(files, await loadConfig(files))));
}

/** The planned configuration may list folders of records that the old one did not. */
const reloadConfig = async ({ files }: Project): Promise<Project> =>
  withoutSaved(projectOf(files, await loadConfig(files)));

/** The report describes the repository as it will be once arranged, so that a second run finds the same. */
export function adopt(
  repo: Repository,
  { move = false, dryRun }: { move?: boolean; dryRun?: boolean },
): Promise<Performed<Adopted>> {
  const action = async (project: Project): Promise<Plan<Adopted>> =>
    andThen(project, await arrange(repo, withoutSaved(project), move), async (after, arranged) => {
      const survey = await surveyRepository(repo, await reloadConfig(after), [...arranged.numbered, ...arranged.moved]);
      const saved = await saveSurvey(after.files, survey);
      return { ...saved, result: { ...arranged, survey, report: saved.result } };
    });
  return perform(repo, action, { dryRun, opening: "any" });
}

/** Numbers the informal records, guards every folder of records, and with `move` files the other documents. */
async function arrange(repo: Repository, project: Project, move: boolean): Promise<Plan<Arranged>> {
  const [found, markdown] = await Promise.all([surveyRepository(repo, project), markdownFiles(repo)]);
  const numbering = await numberInformalRecords(repo, project, found, markdown);
  const { numbered } = numbering.result;
  const survey = numbered.length > 0 ? await surveyRepository(repo, project, numbered) : found;
  const folders = survey.decisionFolders.map(({ path }) => path);
  const guarding = await andThen(project, numbering, (after) => guardFolders(after, folders));
  const arranged = { ...numbering.result, guarded: guarding.result, moved: [], kept: [] };
  if (!move) return { ...guarding, result: arranged };

  const renamed = markdown.map((each) => numbered.find(({ path }) => path === each)?.to ?? each);
  const filing = await andThen(project, guarding, async (after) =>
    fileDocuments(await reloadConfig(after), survey, renamed),
  );
  const relinked = unique([...arranged.relinked, ...filing.result.relinked]);
  return { ...filing, result: { ...arranged, ...filing.result, relinked } };
}
