import { compareText, groupBy } from "../../base/lib/collections.js";
import type { SitePage } from "../page.js";
import { badge, escapeHtml, linkTo } from "./markup.js";
import { generatedPage, type PathClaimer } from "./sections.js";

const dateOf = (page: SitePage): string => page.artifact?.date ?? "";
const statusOf = (page: SitePage): string => page.artifact?.status || "unknown";

/** The decisions, newest first. The filter is radio buttons and CSS, so it needs no JavaScript. */
export function timelinePage(pages: SitePage[], claim: PathClaimer): SitePage | undefined {
  const decisions = pages.filter(({ artifact }) => artifact?.kind === "decision").reverse();
  if (!decisions[0]) return undefined;
  decisions.sort((a, b) => compareText(dateOf(b), dateOf(a)));
  const path = claim("timeline");
  return generatedPage(path, "Decision timeline", decisions[0].section, timeline(path, decisions));
}

function timeline(path: string, decisions: SitePage[]): string {
  const statuses = [...groupBy(decisions, statusOf)].sort(([a], [b]) => compareText(a, b));
  // A status is the user's text, so the style sheet knows it only by number.
  const numbers = new Map(statuses.map(([status], number) => [status, number]));
  const holds = (members: SitePage[]): string =>
    `data-holds="${[...new Set(members.map((page) => numbers.get(statusOf(page))))].join(" ")}"`;
  const rules = statuses.map(
    (_, n) => `.timeline:has(#status-${n}:checked) [data-holds]:not([data-holds~="${n}"]){display:none}`,
  );
  const choices = statuses.map(([status, members], n) => choice(`status-${n}`, status, members.length));
  const item = (page: SitePage): string => `<li ${holds([page])}>${entry(path, page)}</li>`;
  const byYear = groupBy(decisions, (page) => /^\d{4}/.exec(dateOf(page))?.[0] ?? "Undated");
  const years = [...byYear].map(
    ([year, members]) => `<section ${holds(members)}><h2>${year}</h2><ol>${members.map(item).join("")}</ol></section>`,
  );
  const all = choice("status-all", "all", decisions.length, " checked");
  const filter = `<fieldset><legend>Status</legend>${all}${choices.join("")}</fieldset>`;
  const styles = `<link rel="stylesheet" href="assets/timeline.css"><style>${rules.join("")}</style>`;
  return `${styles}<div class="timeline">${filter}${years.join("")}</div>`;
}

const choice = (id: string, label: string, count: number, state = ""): string =>
  `<label><input type="radio" name="status" id="${id}"${state}> ${escapeHtml(label)} <small>${count}</small></label>`;

function entry(from: string, page: SitePage): string {
  const notices = (page.notices ?? []).map(
    ({ label, to }) => `<p>${escapeHtml(label)} ${to.map((each) => linkTo(from, each)).join(", ")}</p>`,
  );
  const heading = `${linkTo(from, page)} ${badge(statusOf(page))}`;
  return `<span class="date">${escapeHtml(dateOf(page))}</span><div>${heading}${notices.join("")}</div>`;
}
