import { groupBy, unique } from "../../base/lib/collections.js";
import { once, type Project } from "../../base/project/project.js";
import { type IncrementFolder, incrementFolders } from "./folders.js";
import { layoutFolders } from "./layouts/folders.js";

/** An increment's number as its folder spells it: `0007`, `0004G`. Other tools' work goes by its whole name. */
export const numberOf = ({ id, slug, layout }: Pick<IncrementFolder, "id" | "slug" | "layout">): string =>
  slug === "" || layout !== "specweave" ? id : id.slice(0, -slug.length - 1);

/** What the `Increment:` lines of a commit message name. A squash leaves them indented, and anywhere in the body. */
export function trailersIn(message: string): string[] {
  const values = message
    .split("\n")
    .slice(1)
    .flatMap((line) => /^increment ?:(.*)/i.exec(line.trim())?.[1] ?? []);
  const names = values.flatMap((value) => value.split(",")).flatMap((part) => /^#?(\S+)/.exec(part.trim())?.[1] ?? []);
  return unique(names.filter((name) => !/^(?:none|n\/a|-)$/i.test(name)));
}

/** Finds the increments that `7`, `0007` or a folder's name means. A name that has changed still has its number. */
export const incrementFinder = once(async (project: Project): Promise<(name: string) => IncrementFolder[]> => {
  const folders = await incrementFolders(project);
  const theirs = await layoutFolders(project);
  const bySlug = groupBy(theirs, ({ slug }) => slug.toLowerCase());
  const byId = groupBy([...folders, ...theirs], ({ id }) => id.toLowerCase());
  const byNumber = groupBy(folders, ({ number, suffix }) => `${number}${suffix.toLowerCase()}`);
  return (name) => {
    const [, digits, suffix = ""] = /^(\d+)([a-z]{1,2}|\.\d+)?(?![a-z\d])/.exec(name.toLowerCase()) ?? [];
    return (
      byId.get(name.toLowerCase()) ?? bySlug.get(name.toLowerCase()) ?? byNumber.get(`${Number(digits)}${suffix}`) ?? []
    );
  };
});
