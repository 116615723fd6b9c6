import { stagedByStub, stagedChanges } from "../base/git/changes.js";
import { mergeHeads } from "../base/git/history/commits.js";
import { type Repository, withRepository } from "../base/git/repository.js";
import { badInput, type Finding } from "../base/lib/findings.js";
import { mayMatter } from "../base/project/paths.js";

async function beforeCommit(repo: Repository): Promise<Finding[]> {
  const staged = stagedByStub() ?? (await stagedChanges(repo, repo.head));
  // Most commits touch only code, and end here without loading a rule.
  if (!staged.some(({ path }) => mayMatter(path)) && mergeHeads(repo).length === 0) return [];
  repo.objects.warmUp();
  const { scanForSecrets } = await import("../setup/hooks/secret-scan.js");
  const { checkCommit } = await import("../guard/pending.js");
  return (await Promise.all([scanForSecrets(repo, staged), checkCommit(repo, staged)])).flat();
}

async function findingsOf(repo: Repository, [hook, argument = ""]: string[]): Promise<Finding[]> {
  if (hook === "commit-msg") return (await import("../setup/hooks/trailer.js")).nameIncrement(repo, argument);
  if (hook === "pre-commit" || hook === "pre-merge-commit") return beforeCommit(repo);
  if (hook !== "pre-push" && hook !== "pre-receive") throw badInput("usage", `"${hook}" is not one of our hooks.`);
  const { checkPush, checkReceive } = await import("../guard/push.js");
  // An `import()` of it would start node's loader of ES modules.
  const updates = await process.getBuiltinModule("node:stream/consumers").text(process.stdin);
  return hook === "pre-push" ? checkPush(repo, argument, updates) : checkReceive(repo, updates);
}

/** What the stubs in hooks/ run. Whatever goes wrong stops git: a guard that fails must not pass. */
export async function runHook(args: string[]): Promise<number> {
  if (args[0] === "probe") {
    process.stderr.write("SPECWARDEN_PROBE is set, so this hook only shows that it runs, and stops git.\n");
    return 1;
  }
  try {
    const findings = await withRepository(process.cwd(), (repo) => findingsOf(repo, args));
    return findings.length === 0 ? 0 : (await import("./output.js")).show({ findings }, false, process.stderr);
  } catch (cause) {
    const code = (await import("./output.js")).showFailure(cause, false);
    process.stderr.write(`\nSpecwarden could not judge this, so its ${args[0]} hook has stopped git.\n`);
    return code;
  }
}
