import { once, type Project } from "../../base/project/project.js";
import { childOf, exists } from "../../base/snapshot/snapshot.js";

/** Where a Sphinx project usually starts. */
export const SPHINX_ROOTS = ["", "docs", "doc", "docs/source"];

const NOT_SOURCES = new Set("node_modules _build build dist _sources venv .venv .tox .nox site-packages".split(" "));

export const holdsNoSources = (folderName: string): boolean => NOT_SOURCES.has(folderName);

/** Whether a path is one that needs are read from, in a repository that has them. */
export const isNeedsSource = (path: string, project: Project): boolean =>
  /\.rst$/i.test(path) && !path.split("/").some(holdsNoSources) && !project.ignores(path);

export const findSettings = once(
  async (project, name: "ubproject.toml" | "pharaoh.toml"): Promise<string | undefined> => {
    const paths = SPHINX_ROOTS.map((root) => childOf(root, name)).filter((path) => !project.ignores(path));
    for (const path of paths) if (await exists(project.files, path)) return path;
    return undefined;
  },
  (name) => name,
);

export const usesNeeds = async (project: Project): Promise<boolean> =>
  ((await findSettings(project, "ubproject.toml")) ?? (await findSettings(project, "pharaoh.toml"))) !== undefined;
