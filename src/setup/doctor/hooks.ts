import { join } from "node:path";
import type { Repository } from "../../base/git/repository.js";
import { hooksFolder } from "../../base/git/settings.js";
import { type Finding, plural, warning } from "../../base/lib/findings.js";
import { isLink, pathFrom } from "../../base/lib/paths.js";
import type { Project } from "../../base/project/project.js";
import { checkoutSnapshot } from "../../base/snapshot/checkout.js";
import { perform } from "../../guard/perform.js";
import { EVERYDAY_HOOKS, guardSlot, isExecutable, isStub, textAt } from "../hooks/files.js";
import { hookFindings } from "../hooks/findings.js";
import { installHooks } from "../hooks/install.js";
import { planHookRepair } from "../hooks/plans.js";
import { addPrepareScript } from "../hooks/prepare-script.js";
import { probeHooks } from "../hooks/probe.js";
import { hookStatus } from "../hooks/status.js";
import { readManifest } from "../manifest.js";
import { applySteps, planWrite } from "../steps.js";
import type { Check, Diagnosis, Repair } from "./check.js";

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

/** Reading the hooks finds what is missing. Only running one shows that the shell, node and the package all work. */
async function tryHooks(repo: Repository, folder: string): Promise<Diagnosis> {
  const probe = await probeHooks(repo);
  if ("skipped" in probe)
    return { fine: `The hooks are in ${folder}. None was run, as ${probe.skipped}.`, problems: [] };
  const fine = `Git ran ${probe.hook} from ${folder}, and it reached Specwarden.`;
  if (probe.answered) return { fine, problems: [] };
  const said = probe.output ? `It said:\n${probe.output}` : "It ended in silence.";
  const fix =
    "Run sw doctor --fix. If this stays, look for an early exit in the hook, or HUSKY=0 in ~/.config/husky/init.sh.";
  const message = `Git ran ${probe.hook}, but it did not reach Specwarden. ${said}`;
  return { fine, problems: [warning("hooks-missing", message, { fix })] };
}

async function scriptProblems(project: Project | undefined): Promise<Finding[]> {
  const [edit] = project ? await addPrepareScript(project.files) : [];
  const message = "No script here installs the hooks, so a fresh clone runs no rules.";
  return edit ? [warning("hooks-incomplete", message, { path: edit.path, fix: "Add it:  sw doctor --fix" })] : [];
}

export const hooks: Check = async ({ repo, project }) => {
  const manifest = await readManifest(await checkoutSnapshot(repo));
  if (manifest?.hooks === "none") return { skipped: "This project chose to do without hooks." };
  const status = await hookStatus(repo);
  const found = await hookFindings(repo, status);
  const tried = status.installed ? await tryHooks(repo, status.folder) : { fine: "", problems: [] };
  const repair = async (dryRun: boolean): Promise<Repair> => {
    const { edits, result: manager } = await perform(repo, (fresh) => planHookRepair(repo, fresh), { dryRun });
    return { message: "Installed the hooks.", edits, steps: await installHooks(repo, manager, dryRun) };
  };
  // No install undoes a variable in the user's shell.
  const switchedOff = status.hooks.every(({ reason = "" }) => /^(?:HUSKY|LEFTHOOK)=0/.test(reason));
  return {
    fine: tried.fine,
    problems: [...found, ...tried.problems, ...(await scriptProblems(project))],
    repair: project && !switchedOff ? repair : undefined,
  };
};
