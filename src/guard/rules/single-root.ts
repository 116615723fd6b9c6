import { collect, unique } from "../../base/lib/collections.js";
import { HOME } from "../../base/project/paths.js";
import type { Rule } from "../../base/project/rule.js";
import { exists } from "../../base/snapshot/snapshot.js";

const NESTED = `/${HOME}/`;

const nestedRootOf = (path: string): string => `${path.slice(0, path.indexOf(NESTED))}/${HOME}`;

export const singleRoot: Rule = {
  name: "single-root",
  concerns: (path) => path.includes(NESTED),
  judge: ({ before, after, paths }) =>
    collect(unique(paths.map(nestedRootOf)), async (path) => {
      if ((await exists(before.files, path)) || !(await exists(after.files, path))) return undefined;
      return {
        subject: path,
        path,
        message: `A repository has one ${HOME}/, at its root. What lies in this one would not be seen or guarded.`,
        fix: `Move its contents to ${HOME}/. If it is a fixture, first commit a glob for it under "ignore" in the configuration.`,
      };
    }),
};
