import { collect } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import { HOME } from "../../base/project/paths.js";
import type { Rule } from "../../base/project/rule.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { openIncrements } from "../../documents/increments/state.js";

const REPORT = /(?:^|[-_ .])(?:reports?|summary|analysis|findings|results|progress|completed?|completion)(?=[-_ .])/i;

export const rootClutter: Rule = {
  name: "root-clutter",
  hint: true,
  concerns: (path) => /^[^/]+\.md$/i.test(path) && REPORT.test(path),
  judge: ({ before, after, paths }) =>
    collect(paths, async (path) => {
      if ((await exists(before.files, path)) || !(await exists(after.files, path))) return undefined;
      const increment = (await openIncrements(after)).at(-1);
      const home = shellQuote(increment ? `${increment.path}/reports/` : `${HOME}/docs/internal/`);
      return {
        subject: path,
        path,
        message: `A report belongs ${increment ? "with its increment" : "with the internal docs"}, not in the root.`,
        fix: `Move it:  mkdir -p ${home} && git mv -- ${shellQuote(path)} ${home}`,
      };
    }),
};
