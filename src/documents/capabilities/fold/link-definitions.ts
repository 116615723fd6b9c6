import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { insertLines, patchLines } from "../../../base/text/text.js";
import { nameKey, textEnd } from "../read/requirements.js";

const DEFINITION = /^ {0,3}\[([^\]]{1,999})\]:/;

/** The lines of each `[label]: target` and each footnote, by label. The first of a label counts. */
function definitionsIn({ visible, lines }: Outline): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const [at, line] of visible.entries()) {
    const label = nameKey(DEFINITION.exec(line)?.[1] ?? "");
    if (label === "" || found.has(label)) continue;
    let end = at + 1;
    while (/^[ \t]+[^\s[]/.test(lines[end] ?? "")) end++;
    found.set(label, lines.slice(at, end));
  }
  return found;
}

function labelsUsed({ visible }: Outline): Set<string> {
  const text = visible.map((line) => line.replace(DEFINITION, "")).join("\n");
  return new Set(Array.from(text.matchAll(/\[([^[\]]{1,999})\]/g), ([, label = ""]) => nameKey(label)));
}

/**
 * A link definition serves the whole file, but lies inside some requirement. This puts at the end of a folded spec
 * those that went with their requirement, unless nothing else used them, and those of the delta that its text needs.
 */
export function keepLinkDefinitions(folded: string, spec: Outline, delta: Outline): string {
  const ofSpec = definitionsIn(spec);
  const candidates = new Map([...ofSpec, ...definitionsIn(delta)]);
  if (candidates.size === 0) return folded;
  const doc = outline(folded);
  const defined = definitionsIn(doc);
  const used = labelsUsed(doc);
  const usedBefore = labelsUsed(spec);
  const isWanted = (label: string): boolean => used.has(label) || (ofSpec.has(label) && !usedBefore.has(label));
  const lost = [...candidates].flatMap(([label, lines]) => (isWanted(label) && !defined.has(label) ? lines : []));
  return lost.length > 0 ? patchLines(folded, [insertLines(textEnd(doc, doc.lines.length), "", ...lost)]) : folded;
}
