import { markdownFiles } from "../base/git/files.js";
import { currentAuthor, type Repository } from "../base/git/repository.js";
import type { Project } from "../base/project/project.js";
import { nextIncrementNumber } from "../documents/numbers.js";

/** What the actions on increments need to know that no tree can tell them. Git is asked only on demand. */
export interface GitContext {
  now: Date;
  /** For questions to history. A tree that is held in memory has none. */
  repo?: Repository;
  /** The e-mail address of whoever runs the command, if git knows one. */
  user(): Promise<string | undefined>;
  nextNumber(project: Project): Promise<number>;
  markdownFiles(): Promise<string[]>;
}

export const gitContextOf = (repo: Repository): GitContext => ({
  now: new Date(),
  repo,
  user: async () => (await currentAuthor(repo)).email || undefined,
  nextNumber: (project) => nextIncrementNumber(repo, project),
  markdownFiles: () => markdownFiles(repo),
});
