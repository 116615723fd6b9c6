import type { Element } from "hast";
import { type Finding, warning } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { Source } from "../sources/source.js";
import type { Anchors } from "./anchors.js";
import type { Lookups } from "./lookups.js";

/** What rendering one page needs, and where it notes what it finds. */
export interface RenderContext {
  page: Source;
  isPublic: boolean;
  lookups: Lookups;
  /** The page's own. */
  anchors: Anchors;
  findings: Finding[];
  /** The paths of the pages that this one links to. */
  linked: Set<string>;
}

/** A user's text, fit for a message. */
export const quoted = (text: string): string => oneLine(text.slice(0, 200));

/** A fault in a view is nobody's to mend, so only a document gets warnings. */
export function warn(
  { page, findings }: RenderContext,
  node: Element,
  rule: string,
  message: string,
  fix: string,
): void {
  if (page.form !== "document") return;
  findings.push(warning(rule, message, { path: page.file, line: node.position?.start.line, fix }));
}
