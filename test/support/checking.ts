import { withRepository } from "../../src/base/git/repository.js";
import { check } from "../../src/guard/check.js";
import type { Sandbox } from "./sandbox.js";

/** `sw check` in this process, on a real repository. A scope with `..` is a range. */
export const findingsIn = (repo: Sandbox, scope: string) =>
  withRepository(repo.dir, (opened) =>
    check(opened, scope.includes("..") ? { kind: "range", range: scope } : { kind: scope }),
  );

/** The rules that refuse. */
export const errorsIn = async (repo: Sandbox, scope: string) =>
  (await findingsIn(repo, scope)).filter(({ severity }) => severity === "error").map(({ rule }) => rule);
