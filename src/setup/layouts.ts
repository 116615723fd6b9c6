import { markdownFiles } from "../base/git/files.js";
import type { Repository } from "../base/git/repository.js";
import { collect, unique } from "../base/lib/collections.js";
import { plural, warning } from "../base/lib/findings.js";
import type { LayoutSetting } from "../base/project/config/config.js";
import { CONFIG } from "../base/project/paths.js";
import { type Project, projectOf } from "../base/project/project.js";
import { detectLayouts, notConfigured } from "../documents/increments/layouts/detect.js";
import { homeOf, layoutFolders } from "../documents/increments/layouts/folders.js";
import { LAYOUTS } from "../documents/increments/layouts/table.js";
import { incrementState } from "../documents/increments/state.js";
import { projectCheck } from "./doctor/check.js";
import type { Setting } from "./settings.js";

/** As they are written in the configuration: a name alone where that says it all. */
const asWritten = (layouts: LayoutSetting[]): (LayoutSetting | string)[] =>
  layouts.map((each) => (each.folder || each.limit ? each : each.layout));

/** As in "spec-kit in specs/: 12 features, 3 under way". */
async function describe({ files, config }: Project, setting: LayoutSetting): Promise<string> {
  const project = projectOf(files, { ...config, layouts: [setting] });
  const { tool, unit, homes } = LAYOUTS[setting.layout];
  const folders = await layoutFolders(project);
  const open = await collect(folders, async (folder) => (await incrementState(project, folder)).open || undefined);
  const home = homeOf(project, folders[0]?.path ?? "")?.folder ?? setting.folder ?? homes[0];
  if (folders.length === 0) return `${tool}, with nothing in ${home}/ yet`;
  return `${tool} in ${home}/: ${plural(folders.length, unit)}, ${open.length} open`;
}

/** For the first `sw init`: the setting for the layouts in use, and what to tell the user. */
export async function adoptLayouts(
  repo: Repository,
  project: Project,
): Promise<{ names: string[]; settings: Setting[]; notes: string[] }> {
  const found = await detectLayouts(project, await markdownFiles(repo));
  if (found.length === 0) return { names: [], settings: [], notes: [] };
  const notes = await collect(
    found,
    async (each) => `Found ${await describe(project, each)}. Its files are read where they are.`,
  );
  return { names: unique(found.map(({ layout }) => layout)), settings: [[["layouts"], asWritten(found)]], notes };
}

/** Turning a layout on changes what the guard refuses, so `sw doctor` only suggests it. */
export const layoutsCheck = projectCheck(async (project, { repo }) => {
  const { layouts, path = CONFIG } = project.config;
  const missing = notConfigured(project, await detectLayouts(project, await markdownFiles(repo)));
  const fix = `To read them as increments, set in ${path}:  "layouts": ${JSON.stringify(asWritten([...layouts, ...missing]))}`;
  return {
    fine: layouts.length > 0 ? "Other tools' work is read as increments." : "No other tool's work was found.",
    problems: await collect(missing, async (each) =>
      warning("layout-not-read", `Found ${await describe(project, each)}. They are not read.`, { path, fix }),
    ),
  };
});
