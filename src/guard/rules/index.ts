import type { Rule } from "../../base/project/rule.js";
import type { SealFormat } from "../../base/project/seal.js";
import { deltaEdited, deltaUnfolded, requirementDropped } from "../../documents/capabilities/rules/after-fold.js";
import { deltaConflict } from "../../documents/capabilities/rules/delta-conflict.js";
import { unreadableRequirements } from "../../documents/capabilities/rules/unreadable-requirements.js";
import { correctionFormat } from "../../documents/decisions/corrections/corrections.js";
import { decisionInvalid } from "../../documents/decisions/rules/decision-invalid.js";
import { rivalSuccessors } from "../../documents/decisions/rules/rival-successors.js";
import { decisionFormat, sealWarnings } from "../../documents/decisions/rules/seal/format.js";
import { criterionUnproven } from "../../documents/increments/rules/criterion-unproven.js";
import { incrementShape } from "../../documents/increments/rules/increment-shape.js";
import { incrementUnfinished } from "../../documents/increments/rules/increment-unfinished.js";
import { layoutLimit } from "../../documents/increments/rules/layout-limit.js";
import { oneOpenIncrement } from "../../documents/increments/rules/one-open-increment.js";
import { defaultPackagesSealed, intentFormat, intentInvalid } from "../../documents/intent/rules/index.js";
import { needsFormat, needsInvalid, needsSwitchedOff } from "../../documents/needs/rules/index.js";
import { freedRecordRules, sealRule } from "../seal/rules.js";
import { danglingReference } from "./dangling-reference.js";
import { policyLoosened } from "./policy-loosened.js";
import { rootClutter } from "./root-clutter.js";
import { singleRoot } from "./single-root.js";
import { symbolicLinks } from "./symbolic-links.js";
import { uniqueNumber } from "./unique-number.js";
import { unreadable } from "./unreadable.js";
import { waiverFormat, waiverInvalid } from "./waiver-invalid.js";

const RECORD_FORMATS: SealFormat[] = [decisionFormat, needsFormat, intentFormat];

export const SEALED_FORMATS: SealFormat[] = [...RECORD_FORMATS, correctionFormat, waiverFormat];

const SEALS = [
  ...[...RECORD_FORMATS, correctionFormat].map((format) => sealRule("decision-sealed", format)),
  sealRule("waiver-invalid", waiverFormat),
];

/** Every rule, in the order in which its findings are shown. */
export const RULES: Rule[] = [
  ...SEALS,
  defaultPackagesSealed,
  sealWarnings,
  decisionInvalid,
  rivalSuccessors,
  needsInvalid,
  intentInvalid,
  oneOpenIncrement,
  layoutLimit,
  incrementUnfinished,
  deltaUnfolded,
  criterionUnproven,
  incrementShape,
  uniqueNumber,
  singleRoot,
  waiverInvalid(SEALED_FORMATS),
  deltaConflict,
  deltaEdited,
  requirementDropped,
  danglingReference,
  rootClutter,
  policyLoosened,
  ...RECORD_FORMATS.flatMap(freedRecordRules),
  needsSwitchedOff,
  unreadable,
  symbolicLinks,
  unreadableRequirements,
];
