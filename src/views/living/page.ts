import { reusable } from "../../reuse.js";
import { type Block, dotted, link, text } from "../markdown.js";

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

/** Like `blocks`, which would copy each long text. Strings that are added together share their parts. */
const stacked = (parts: Block[]): string =>
  parts.reduce<string>((above, part) => (above && part ? `${above}\n\n${part}` : above || part || ""), "");

/** A page of these blocks. `withHeads` gives it its title and menu, once it is known which pages there are. */
export const page = (path: string, title: string, ...body: (Block | Block[])[]): Page => ({
  path,
  title,
  markdown: stacked(body.flat()),
});

const reuse = reusable();

export function withHeads(pages: Page[]): Page[] {
  const paths = new Set(pages.map(({ path }) => path));
  const entries = MENU.filter(([, to]) => paths.has(to));
  return pages.map((each) =>
    reuse(each, entries, () => {
      const { path, title, markdown } = each;
      const menu = entries.map(([label, to]) => (to === path ? `**${label}**` : link(label, path, to)));
      return { path, title, markdown: `${stacked([`# ${text(title)}`, dotted(...menu), markdown])}\n` };
    }),
  );
}
