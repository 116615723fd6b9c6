import { type Block, blocks, dotted, link, text } from "../base/text/markdown/write.js";

export interface Page {
  /** Relative to the living folder. */
  path: string;
  /** Plain text. */
  title: string;
  markdown: string;
}

export const OVERVIEW = "README.md";
export const INCREMENT_INDEX = "increments/README.md";
export const CAPABILITY_INDEX = "capabilities/README.md";
export const DECISION_LOG = "decisions.md";
export const CRITERIA = "criteria.md";
export const ROADMAP = "roadmap.md";
export const TRACEABILITY = "traceability.md";
export const PLANNING_INDEX = "planning.md";
export const NEEDS_INDEX = "needs.md";
export const INTENT_INDEX = "intent.md";

const MENU = [
  ["Overview", OVERVIEW],
  ["Roadmap", ROADMAP],
  ["Capabilities", CAPABILITY_INDEX],
  ["Increments", INCREMENT_INDEX],
  ["Decisions", DECISION_LOG],
  ["Criteria", CRITERIA],
  ["Planning", PLANNING_INDEX],
  ["Needs", NEEDS_INDEX],
  ["Intent", INTENT_INDEX],
  ["Traceability", TRACEABILITY],
] as const;

/** A page of these blocks. `withHeads` gives it its title and menu, once it is known which pages there are. */
export const page = (path: string, title: string, ...body: (Block | Block[])[]): Page => ({
  path,
  title,
  markdown: blocks(...body),
});

export function addTitlesAndMenus(pages: Page[]): Page[] {
  const paths = new Set(pages.map(({ path }) => path));
  const entries = MENU.filter(([, to]) => paths.has(to));
  return pages.map(({ path, title, markdown }) => {
    const menu = entries.map(([label, to]) => (to === path ? `**${label}**` : link(label, path, to)));
    return { path, title, markdown: `${blocks(`# ${text(title)}`, dotted(...menu), markdown)}\n` };
  });
}
