import type { Project } from "../../model/project.js";
import { capabilityPages } from "./capability-pages.js";
import { type Contents, contentsOf } from "./contents.js";
import { criteriaPage } from "./criteria.js";
import { decisionLog } from "./decision-log.js";
import { incrementIndex } from "./increment-index.js";
import { incrementPages } from "./increment-pages.js";
import { indexes } from "./indexes.js";
import { overview } from "./overview.js";
import { addTitlesAndMenus, type Page } from "./page.js";
import { roadmap } from "./roadmap.js";
import { traceability } from "./traceability.js";

const BUILDERS: ((contents: Contents) => Page[])[] = [
  overview,
  incrementIndex,
  incrementPages,
  decisionLog,
  criteriaPage,
  roadmap,
  indexes,
  traceability,
];

/** The pages without their titles and menus. */
export const pagesOf = async (project: Project, contents: Contents): Promise<Page[]> =>
  BUILDERS.flatMap((build) => build(contents)).concat(await capabilityPages(project, contents));

/** The living docs. They depend on the tree alone: no clock, locale, history or absolute path. */
export const livingPages = async (project: Project): Promise<Page[]> =>
  addTitlesAndMenus(await pagesOf(project, await contentsOf(project)));
