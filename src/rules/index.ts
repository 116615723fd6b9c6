import { danglingReference } from "./dangling-reference.js";
import { decisionInvalid } from "./decision-invalid.js";
import { decisionSealed } from "./decision-sealed.js";
import { deltaConflict } from "./delta-conflict.js";
import { incrementShape } from "./increment-shape.js";
import { incrementUnfinished } from "./increment-unfinished.js";
import { intentInvalid, intentSealed } from "./intent.js";
import { needsInvalid, needsSealed, needsSwitchedOff } from "./needs.js";
import { oneOpenIncrement } from "./one-open-increment.js";
import { policyLoosened } from "./policy-loosened.js";
import { rootClutter } from "./root-clutter.js";
import type { Rule } from "./rule.js";
import { singleRoot } from "./single-root.js";
import { uniqueNumber } from "./unique-number.js";
import { unreadable } from "./unreadable.js";
import { unreadableRequirements } from "./unreadable-requirements.js";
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
  incrementShape,
  uniqueNumber,
  singleRoot,
  waiverInvalid,
  deltaConflict,
  danglingReference,
  rootClutter,
  policyLoosened,
  needsSwitchedOff,
  unreadable,
  unreadableRequirements,
];
