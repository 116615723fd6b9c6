import type { Rule } from "../../base/project/rule.js";
import { deltaEdited, requirementDropped } from "../../documents/capabilities/rules/after-fold.js";
import { deltaConflict } from "../../documents/capabilities/rules/delta-conflict.js";
import { unreadableRequirements } from "../../documents/capabilities/rules/unreadable-requirements.js";
import { decisionInvalid } from "../../documents/decisions/rules/decision-invalid.js";
import { decisionSealed } from "../../documents/decisions/rules/decision-sealed.js";
import { criterionUnproven } from "../../documents/increments/rules/criterion-unproven.js";
import { incrementShape } from "../../documents/increments/rules/increment-shape.js";
import { incrementUnfinished } from "../../documents/increments/rules/increment-unfinished.js";
import { oneOpenIncrement } from "../../documents/increments/rules/one-open-increment.js";
import { intentInvalid, intentSealed } from "../../documents/intent/rules/index.js";
import { needsInvalid, needsSealed, needsSwitchedOff } from "../../documents/needs/rules/index.js";
import { danglingReference } from "./dangling-reference.js";
import { policyLoosened } from "./policy-loosened.js";
import { rootClutter } from "./root-clutter.js";
import { singleRoot } from "./single-root.js";
import { uniqueNumber } from "./unique-number.js";
import { unreadable } from "./unreadable.js";
import { waiverInvalid } from "./waiver-invalid.js";

/** Every rule, in the order in which its findings are shown. */
export const RULES: Rule[] = [
  decisionSealed,
  decisionInvalid,
  needsSealed,
  needsInvalid,
  intentSealed,
  intentInvalid,
  oneOpenIncrement,
  incrementUnfinished,
  criterionUnproven,
  incrementShape,
  uniqueNumber,
  singleRoot,
  waiverInvalid,
  deltaConflict,
  deltaEdited,
  requirementDropped,
  danglingReference,
  rootClutter,
  policyLoosened,
  needsSwitchedOff,
  unreadable,
  unreadableRequirements,
];
