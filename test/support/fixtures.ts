import { loadConfig } from "../../src/base/project/config/config.js";
import { projectOf } from "../../src/base/project/project.js";
import { overlay } from "../../src/base/snapshot/overlay.js";
import { emptySnapshot } from "../../src/base/snapshot/snapshot.js";

/** The files of an increment. `boxes` has a character per task: "x " is one done and one open. */
export function increment(id: string, status = "active", boxes = " ", metadata = {}) {
  const folder = `.specweave/increments/${id}`;
  const tasks = [...boxes].map((box, at) => `### T-00${at + 1}: Part ${at + 1}\n**Status**: [${box}]\n`);
  return {
    [`${folder}/spec.md`]: `# Increment ${id}\n`,
    [`${folder}/tasks.md`]: `# Tasks\n\n${tasks.join("\n")}`,
    [`${folder}/metadata.json`]: `${JSON.stringify({ status, ...metadata }, null, 2)}\n`,
  };
}

/** A decision record in MADR form. `fields` is more front matter, each line with its line end. */
export const record = (status = "accepted", text = "Invoices are kept for ten years.", fields = "") =>
  `---\nstatus: ${status}\ndate: 2026-02-03\n${fields}---\n\n# Keep invoices\n\n## Outcome\n\n${text}\n`;

export const snapshotOf = (files: Record<string, string | Buffer>) =>
  overlay(
    emptySnapshot,
    new Map(Object.entries(files).map(([path, content]) => [path, async () => Buffer.from(content)])),
  );

/** A project held in memory, for readers and views. */
export async function projectWith(files: Record<string, string | Buffer>) {
  const snapshot = snapshotOf(files);
  return projectOf(snapshot, await loadConfig(snapshot));
}
