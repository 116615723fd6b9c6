import * as v from "valibot";

/** The moments at which commands can run, in the order of an increment's life. */
export const HOOK_NAMES = [
  "beforeStart",
  "afterStart",
  "beforeTaskDone",
  "afterTaskDone",
  "beforeClose",
  "afterClose",
  "beforeSync",
  "afterSync",
] as const;

export type HookName = (typeof HOOK_NAMES)[number];

const commands = v.optional(v.union([v.string(), v.array(v.string())]));

const seconds = v.pipe(
  v.number(),
  v.gtValue(0, "Expected seconds, more than 0"),
  v.maxValue(86_400, "Expected seconds, a day at most"),
  v.description("How many seconds each command may take. Default: 60."),
);

/** What `lifecycle` may say, in the configuration and in a plugin's manifest. */
export const lifecycleEntries = {
  ...(Object.fromEntries(HOOK_NAMES.map((name) => [name, commands])) as Record<HookName, typeof commands>),
  timeout: v.optional(seconds),
};

/** A command for one moment. */
export interface Hook {
  name: HookName;
  command: string;
  /** In seconds. */
  timeout: number;
}

type Lifecycle = Partial<Record<HookName, string | string[]>> & { timeout?: number };

export const hooksIn = (lifecycle: Lifecycle = {}): Hook[] =>
  HOOK_NAMES.flatMap((name) =>
    [lifecycle[name] ?? []]
      .flat()
      .map((command) => ({ name, command: command.trim(), timeout: lifecycle.timeout ?? 60 })),
  ).filter(({ command }) => command !== "");
