import { cpSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { emptyFolder } from "./sandbox.js";

/** Lets npm, in a sandbox with a home of its own, use this machine's registry, proxy and cache. */
export const NPM_ENV = {
  npm_config_userconfig: join(homedir(), ".npmrc"),
  npm_config_cache: join(homedir(), ".npm"),
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      /^npm_config_(?:registry|userconfig|cache|omit_lock\w+)$|_proxy$|^NODE_EXTRA_CA_CERTS$/i.test(name),
    ),
  ),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

/** The project's files in a repository of their own, with nothing installed or built. */
export function copyOfSource() {
  const source = emptyFolder("source");
  for (const name of readdirSync(".").filter((each) => !/^(?:\.git|node_modules|dist|test)$/.test(each))) {
    cpSync(name, source.path(name), { recursive: true });
  }
  source.git("init", "--quiet");
  source.commit();
  return source;
}
