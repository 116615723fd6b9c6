import type { Severity } from "../lib/findings.js";
import type { Config } from "./config/config.js";
import type { RuleName } from "./config/schema.js";

const WARNS: RuleName[] = [
  "rival-successors",
  "dangling-reference",
  "root-clutter",
  "policy-loosened",
  "unreadable",
  "delta-edited",
  "requirement-dropped",
];

export const levelOf = (config: Config, rule: RuleName): Severity | "off" =>
  config.rules[rule] ?? (WARNS.includes(rule) ? "warning" : "error");
