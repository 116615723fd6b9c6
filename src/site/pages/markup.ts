import { hrefBetween, type PageLink } from "../page.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** Safe both between tags and inside a quoted attribute. */
export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? "");

const TONES = {
  ok: ["accepted", "approved", "complete", "completed", "done", "implemented", "current", "decided"],
  busy: [
    "active",
    "in progress",
    "in-progress",
    "in_progress",
    "ready",
    "ready for review",
    "ready_for_review",
    "in review",
  ],
  warn: ["proposed", "draft", "paused", "superseded", "deprecated"],
  bad: ["rejected", "abandoned", "blocked"],
  plain: ["backlog", "planned", "planning", "archived", "retired", "unknown"],
};

const TONE_OF = new Map(Object.entries(TONES).flatMap(([tone, words]) => words.map((word) => [word, tone] as const)));

/** The class that colours a status. Undefined for any other word. */
export const toneOf = (word: string): string | undefined => TONE_OF.get(word.toLowerCase());

export const badge = (status: string): string =>
  `<span class="badge ${toneOf(status) ?? "plain"}">${escapeHtml(status.replaceAll("_", " "))}</span>`;

export const linkTo = (from: string, to: PageLink): string =>
  `<a href="${escapeHtml(hrefBetween(from, to.path))}">${escapeHtml(to.title)}</a>`;

export const list = (items: string[], className?: string): string =>
  `<ul${className ? ` class="${className}"` : ""}>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`;
