import type { Severity } from "../findings.js";
import type { Config } from "../model/config.js";
import type { RuleName } from "../model/config-schema.js";

const WARNS: RuleName[] = ["dangling-reference", "root-clutter", "policy-loosened", "unreadable"];

export const levelOf = (config: Config, rule: RuleName): Severity | "off" =>
  config.rules[rule] ?? (WARNS.includes(rule) ? "warning" : "error");
