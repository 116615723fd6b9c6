import type { Project } from "../base/project/project.js";
import { type Contents, contentsOf } from "./contents.js";
import { addTitlesAndMenus, type Page } from "./page.js";
import { capabilityPages } from "./pages/capabilities.js";
import { criteriaPage } from "./pages/criteria.js";
import { decisionLog } from "./pages/decision-log.js";
import { incrementIndex } from "./pages/increment-index.js";
import { incrementPages } from "./pages/increments.js";
import { indexes } from "./pages/indexes.js";
import { overview } from "./pages/overview.js";
import { roadmap } from "./pages/roadmap.js";
import { traceability } from "./pages/traceability.js";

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
