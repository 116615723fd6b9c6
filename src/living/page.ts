import { type Block, blocks, dotted, link, text } from "../base/text/markdown/write.js";

export interface Page {
  /** Relative to the living folder. */
  path: string;
  /** Plain text. */
  title: string;
  /** Put together on each use and not kept: the pages of thousands of increments would fill the memory. */
  readonly markdown: string;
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

/** A page of these blocks. `addTitlesAndMenus` gives it its title and menu, once it is known which pages there are. */
export const page = (path: string, title: string, ...body: (Block | Block[])[]): Page => ({
  path,
  title,
  get markdown() {
    return blocks(...body);
  },
});

export function addTitlesAndMenus(pages: Page[]): Page[] {
  const paths = new Set(pages.map(({ path }) => path));
  const entries = MENU.filter(([, to]) => paths.has(to));
  const menuOf = (path: string): string =>
    dotted(...entries.map(([label, to]) => (to === path ? `**${label}**` : link(label, path, to))));
  return pages.map((bare) => ({
    path: bare.path,
    title: bare.title,
    get markdown() {
      return `${blocks(`# ${text(bare.title)}`, menuOf(bare.path), bare.markdown)}\n`;
    },
  }));
}
