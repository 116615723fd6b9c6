import { markTasks } from "../../../../src/documents/increments/actions/tasks.js";
import { allIncrements, summarize } from "../../../../src/documents/increments/increments.js";
import { projectWith } from "../../../support/fixtures.js";
import { settings } from "../../../support/judge.js";

export const LAYOUTS = settings({ layouts: ["spec-kit", "kiro", "openspec"], living: { onDone: false } });

export const lines = (...all: string[]) => `${all.join("\n")}\n`;

export const incrementsIn = async (files) => allIncrements(await projectWith({ ...LAYOUTS, ...files }));

export const onlyIn = async (files) => (await incrementsIn(files))[0];

export const summariesIn = async (files) => (await incrementsIn(files)).map(summarize);

export const marking =
  (status, typed: string[], more = {}) =>
  (project) =>
    markTasks(project, { typed, status, ...more });
