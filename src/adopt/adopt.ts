import { markdownFiles } from "../base/git/files.js";
import type { Repository } from "../base/git/repository.js";
import { loadConfig } from "../base/project/config/config.js";
import type { Plan } from "../base/project/plan.js";
import { type Project, projectOf } from "../base/project/project.js";
import { checkoutSnapshot } from "../base/snapshot/checkout.js";
import { type Performed, perform } from "../guard/perform.js";
import { andThen } from "../work/steps.js";
import { type Filed, fileDocuments } from "./file-documents.js";
import { guardFolders } from "./guard-folders.js";
import { isSaved, saveSurvey } from "./save.js";
import { type Survey, surveyRepository } from "./survey.js";

type Arranged = Filed & {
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
      const survey = await surveyRepository(repo, await reloadConfig(after), arranged.moved);
      const saved = await saveSurvey(after.files, survey);
      return { ...saved, result: { ...arranged, survey, report: saved.result } };
    });
  return perform(repo, action, { dryRun, opening: "any" });
}

async function arrange(repo: Repository, project: Project, move: boolean): Promise<Plan<Arranged>> {
  const survey = await surveyRepository(repo, project);
  const guarding = await guardFolders(
    project,
    survey.decisionFolders.map(({ path }) => path),
  );
  const guarded = guarding.result;
  if (!move) return { ...guarding, result: { guarded, moved: [], kept: [], relinked: [] } };

  const filing = await andThen(project, guarding, async (after) =>
    fileDocuments(await reloadConfig(after), survey, await markdownFiles(repo)),
  );
  return { ...filing, result: { guarded, ...filing.result } };
}
