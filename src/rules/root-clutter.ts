import { collect } from "../collections.js";
import { shellQuote } from "../findings.js";
import { openIncrements } from "../model/increment-state.js";
import { HOME } from "../model/layout.js";
import { exists } from "../snapshot/snapshot.js";
import type { Rule } from "./rule.js";

const REPORT = /(?:^|[-_ .])(?:reports?|summary|analysis|findings|results|progress|completed?|completion)(?=[-_ .])/i;

export const rootClutter: Rule = {
  name: "root-clutter",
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
