import { setFields } from "../../../base/text/front-matter.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { insertLines, type LinePatch, patchLines } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { readDecision } from "../read/decision.js";
import type { Reference } from "./status.js";

const LABELS = { supersedes: "Supersedes", amends: "Amends", amendedBy: "Amended by" };

/** The bullet and emphasis around the label of a status field, such as `- **` and `**:`. */
const FIELD = /^((?:\s{0,8}[-*+]\s)?).*?([*_]{0,2})status([*_]{0,2}\s?:[*_]{0,2})/i;

/** Adds a pointer to another record, beside the status and in its form. */
export function addPointer(text: string, path: string, kind: keyof typeof LABELS, to: Reference): string {
  const doc = outline(text);
  const { statusAt } = readDecision(doc, path);
  const label = LABELS[kind];
  if (!statusAt || statusAt.form === "front-matter") {
    return patchLines(text, setFields(doc, { [label.toLowerCase().replace(" ", "-")]: `[${yamlText(to.id)}]` }));
  }
  const end = paragraphEnd(doc, statusAt.at);
  if (statusAt.form === "field") return patchLines(text, [fieldLike(doc, statusAt.at, label, to.link)]);
  const line = statusAt.form === "section" ? `${label} ${to.link}` : `**${label}**: ${to.link}`;
  return patchLines(text, [insertLines(end, "", line)]);
}

function paragraphEnd({ visible }: Outline, from: number): number {
  let end = from + 1;
  while (/^\s*[^\s#]/.test(visible[end] ?? "")) end++;
  return end;
}

function fieldLike({ lines }: Outline, at: number, label: string, value: string): LinePatch {
  const model = lines[at] ?? "";
  const [, bullet = "", open = "", close = ":"] = FIELD.exec(model.slice(0, 300)) ?? [];
  const lineBreak = model.endsWith("  ") ? "  " : "";
  return insertLines(at + 1, `${bullet}${open}${label}${close} ${value}${lineBreak}`);
}
