import { projectOf } from "../../src/base/project/project.js";
import { preview } from "../../src/base/snapshot/edits.js";
import { walk } from "../../src/base/snapshot/snapshot.js";
import { incrementFolders } from "../../src/documents/increments/folders.js";
import { allIncrements } from "../../src/documents/increments/increments.js";
import { projectWith } from "./fixtures.js";

export const AT = ".specweave/increments";

/** Plans an action on files held in memory, and returns the plan with the files and increments that it would leave. */
export async function acting(files, action) {
  const project = await projectWith(files);
  const plan = await action(project, {
    now: new Date(2026, 2, 14, 9, 30),
    user: async () => "dev@example.com",
    nextNumber: async () => ((await incrementFolders(project)).at(-1)?.number ?? 0) + 1,
    markdownFiles: async () => Object.keys(files).filter((path) => path.endsWith(".md")),
  });
  const after = projectOf((await preview(project.files, plan.edits)).files, project.config);
  const bytes = {};
  for (const path of await walk(after.files, "")) bytes[path] = await after.files.read(path);
  const text = Object.fromEntries(Object.entries(bytes).map(([path, content]) => [path, content.toString()]));
  return { ...plan, bytes, files: text, increments: await allIncrements(after) };
}

/** The failure of an action that must fail. */
export const failing = (files, action) =>
  acting(files, action).then(
    () => Promise.reject(new Error("The action was not refused.")),
    (failure) => ({ code: failure.exitCode, findings: failure.findings, rule: failure.findings?.at(-1).rule }),
  );
