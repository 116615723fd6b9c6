const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** Safe both between tags and inside a quoted attribute. */
export const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? "");

const TONES = {
  ok: ["accepted", "approved", "complete", "completed", "done", "implemented", "current", "decided"],
  busy: ["active", "in progress", "in-progress", "in_progress", "ready", "ready for review", "ready_for_review"],
  warn: ["proposed", "draft", "paused", "superseded", "deprecated"],
  bad: ["rejected", "abandoned", "blocked"],
  plain: ["backlog", "planned", "planning", "archived", "retired"],
};

const TONE_OF = new Map(Object.entries(TONES).flatMap(([tone, words]) => words.map((word) => [word, tone] as const)));

export const isStatus = (word: string): boolean => TONE_OF.has(word.toLowerCase());

export const badge = (status: string): string =>
  `<span class="badge ${TONE_OF.get(status.toLowerCase()) ?? "plain"}">${escaped(status.replaceAll("_", " "))}</span>`;

export const list = (items: string[], className?: string): string =>
  `<ul${className ? ` class="${className}"` : ""}>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`;
