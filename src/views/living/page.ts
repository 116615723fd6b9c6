import { blocks, dotted, link, text } from "../markdown.js";

export interface Page {
  /** Relative to the living folder. */
  path: string;
  /** Plain text. */
  title: string;
  markdown: string;
}

export const OVERVIEW = "README.md";
export const INCREMENT_INDEX = "increments/README.md";
export const DECISION_LOG = "decisions.md";
export const CRITERIA = "criteria.md";

const MENU = [
  ["Overview", OVERVIEW],
  ["Increments", INCREMENT_INDEX],
  ["Decisions", DECISION_LOG],
  ["Criteria", CRITERIA],
] as const;

/** A page: its title, the way to the other pages, then its blocks. */
export function page(path: string, title: string, ...body: Parameters<typeof blocks>): Page {
  const menu = MENU.map(([label, to]) => (to === path ? `**${label}**` : link(label, path, to)));
  return { path, title, markdown: `${blocks(`# ${text(title)}`, dotted(...menu), ...body)}\n` };
}
