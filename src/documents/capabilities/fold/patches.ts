import { type Outline, sectionEnd } from "../../../base/text/markdown/outline.js";
import type { LinePatch } from "../../../base/text/text.js";
import { type RequirementBlock, textEnd } from "../read/requirements.js";
import { startWithGap } from "./scenarios.js";

/** A requirement while the delta is being applied. */
export interface Entry {
  name: string;
  /** Empty once it is removed. */
  lines: string[];
  /** Where it stood in the spec, unless it is new. */
  block?: RequirementBlock;
  modified?: boolean;
}

/** Rewrites the old requirements in place, and puts the new ones at the end of `## Requirements`. */
export function patchesOf(spec: Outline, entries: Entry[]): LinePatch[] {
  const patches = entries.flatMap(({ block, lines }): LinePatch[] => {
    if (!block) return [];
    const at = lines.length > 0 ? block.at : startWithGap(spec, block.at);
    return [{ at, remove: block.end - at, insert: lines }];
  });
  const added = entries.flatMap(({ block, lines }) => (block ? [] : ["", ...lines]));
  if (added.length === 0) return patches;

  const section = spec.headings.find(({ level, text }) => level === 2 && /^requirements$/i.test(text));
  const last = entries.findLast(({ block }) => block)?.block;
  const at = section ? textEnd(spec, sectionEnd(spec, section)) : (last?.end ?? textEnd(spec, spec.lines.length));
  const opening = section || last ? [] : ["", "## Requirements"];
  return [...patches, { at, remove: 0, insert: opening.concat(added, spec.lines[at]?.trim() ? [""] : []) }];
}
