import { refusal } from "../../lib/findings.js";

/** Runs git in one folder and returns its output. A failure is thrown with the output of git and its hooks. */
export type Client = (...args: string[]) => Promise<string>;

/** These would point git at the caller's repository, whichever folder it runs in, or change what a path means. */
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|PREFIX|\w+_PATHSPECS)$/;

/** Makes git, its credential manager and ssh fail where they would ask. The user's own ssh command is left alone. */
const NO_PROMPTS = {
  GIT_TERMINAL_PROMPT: "0",
  GCM_INTERACTIVE: "never",
  SSH_ASKPASS: "false",
  SSH_ASKPASS_REQUIRE: "force",
};

/** Hides the user and password of each URL in a text. */
export const withoutCredentials = (text: string): string => text.replace(/(https?:\/\/)[^\s/]{1,2000}@/gi, "$1");

/** A client for committing, pushing and cloning. It ignores `GIT_INDEX_FILE`, so nothing that a hook runs may use it. */
export async function createClient(folder: string): Promise<Client> {
  const { simpleGit } = await import("simple-git");
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const env = { GIT_ASKPASS: "", ...Object.fromEntries(inherited), ...NO_PROMPTS, GIT_OPTIONAL_LOCKS: "0" };
  const git = simpleGit(folder, {
    // The environment is the user's own: it holds their identity and keys, and hooks must run as under plain git.
    allowEnvironment: Object.keys(env),
    allowConfig: ["*"],
    unsafe: { allowAbbreviatedOptions: true, allowUnsafeConfigEnvCount: true },
    // Left to itself, simple-git takes a hook that refuses in silence for a success.
    errors: (cause, { exitCode, stdOut, stdErr }) =>
      exitCode === 0 ? cause : Buffer.concat([...stdOut, ...stdErr, Buffer.from("\n")]),
  }).env(env);
  return (...args) =>
    git.raw(args).catch((cause: Error) => {
      const output = withoutCredentials(cause.message.replaceAll("\r", "").trim());
      throw refusal("git-failed", `git ${args[0]} failed${output ? `:\n${output}` : ", and gave no reason."}`);
    });
}
