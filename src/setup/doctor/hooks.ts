import { join } from "node:path";
import { hooksFolder } from "../../base/git/settings.js";
import { plural, warning } from "../../base/lib/findings.js";
import { isLink, pathFrom } from "../../base/lib/paths.js";
import { checkoutSnapshot } from "../../base/snapshot/checkout.js";
import { perform } from "../../guard/perform.js";
import { EVERYDAY_HOOKS, guardSlot, isExecutable, isStub, textAt } from "../hooks/files.js";
import { hookFindings } from "../hooks/findings.js";
import { installHooks } from "../hooks/install.js";
import { planHookInstall } from "../hooks/plans.js";
import { hookStatus } from "../hooks/status.js";
import { readManifest } from "../manifest.js";
import { applySteps, planWrite } from "../steps.js";
import type { Check, Repair } from "./check.js";

/** Only our own stubs: taking the run bit from any other hook is how people switch it off. */
export const runBits: Check = async ({ repo }) => {
  if (process.platform === "win32") return { skipped: "Windows has no run bits." };
  const folder = await hooksFolder(repo);
  const notExecutable = EVERYDAY_HOOKS.map((name) => guardSlot(join(folder, name))).filter(
    (file) => (isStub(file, "guard") || isStub(file, "forward")) && !isExecutable(file) && !isLink(file),
  );
  return {
    fine: "No hook of Specwarden's lacks its run bit.",
    problems: notExecutable.map((file) =>
      warning("hooks-not-executable", "This hook is not executable, so git passes over it.", {
        path: pathFrom(repo.root, file),
        fix: "Mend it:  sw doctor --fix",
      }),
    ),
    async repair(dryRun): Promise<Repair> {
      const steps = notExecutable.flatMap((file) => planWrite(file, textAt(file), true));
      if (!dryRun) await applySteps(repo, steps);
      return { message: `Made ${plural(notExecutable.length, "hook")} executable.`, steps };
    },
  };
};

export const hooks: Check = async ({ repo, project }) => {
  const manifest = await readManifest(await checkoutSnapshot(repo));
  if (manifest?.hooks === "none") return { skipped: "This project chose to do without hooks." };
  const status = await hookStatus(repo);
  const problems = await hookFindings(repo, status);
  const repair = async (dryRun: boolean): Promise<Repair> => {
    const { edits, result: manager } = await perform(repo, (fresh) => planHookInstall(repo, fresh), { dryRun });
    return { message: "Installed the hooks.", edits, steps: await installHooks(repo, manager, dryRun) };
  };
  // No install undoes a variable in the user's shell.
  const switchedOff = status.hooks.every(({ reason = "" }) => /^(?:HUSKY|LEFTHOOK)=0/.test(reason));
  return {
    fine: `Git runs the rules from ${status.folder}.`,
    problems,
    repair: project && !switchedOff ? repair : undefined,
  };
};
