import * as v from "valibot";
import { lifecycleEntries } from "./lifecycle-schema.js";

export const RULE_NAMES = [
  "decision-sealed",
  "decision-invalid",
  "one-open-increment",
  "increment-unfinished",
  "increment-shape",
  "unique-number",
  "single-root",
  "waiver-invalid",
  "delta-conflict",
  "criterion-unproven",
  "delta-edited",
  "requirement-dropped",
  "rival-successors",
  "dangling-reference",
  "root-clutter",
  "policy-loosened",
  "unreadable",
] as const;

export type RuleName = (typeof RULE_NAMES)[number];

const described = <S extends v.GenericSchema>(description: string, schema: S) =>
  v.optional(v.pipe(schema, v.description<v.InferOutput<S>, string>(description)));

const limit = v.pipe(v.number(), v.integer("Expected a whole number"), v.minValue(1, "Expected 1 or more"));

const isSubfolder = (path: string): boolean =>
  !/^(?:[\\/]|[a-z]:|[.\\/]*$)|(?:^|[\\/])(?:\.\.|\.git)(?:[\\/]|$)/i.test(path);

const NOT_A_FOLDER = "Expected a folder inside the repository, relative to its root";

const folder = v.pipe(v.string(), v.check(isSubfolder, NOT_A_FOLDER));

const folderOrRoot = v.pipe(
  v.string(),
  v.check((path) => path === "." || isSubfolder(path), NOT_A_FOLDER),
);

const glob = v.pipe(v.string(), v.nonEmpty());

const layoutName = v.picklist(["openspec", "spec-kit", "kiro"]);

const layout = v.strictObject({
  layout: layoutName,
  folder: described("Where its features or changes lie. Default: the tool's usual place.", folder),
  limit: described("How many of them may be open at once. Default: any number.", limit),
});

const level = v.picklist(["error", "warning", "off"]);

/** Other tools write these keys in shapes of their own. Ours is there for editors to offer; none is refused. */
const preferably = (schema: v.GenericSchema): v.GenericSchema => v.union([schema, v.unknown()]);

const projectEntries = {
  name: described("What people call it. Default: its ID.", v.string()),
  prefix: described("What its story and criterion IDs carry, such as FE.", v.string()),
  keywords: described("Words that point to it.", v.array(v.string())),
  filePatterns: described("Globs for its files.", v.array(v.string())),
  boards: described("Its boards, where there are two levels.", v.array(v.string())),
  profile: described("Its tracker profile. Default: the one named as the project, else the active one.", v.string()),
};

const childRepo = v.looseObject({
  id: v.string(),
  path: described("Its folder, relative to the root.", v.string()),
  githubUrl: described("Where it is cloned from.", v.string()),
  ...projectEntries,
});

const trackerProfile = v.looseObject({
  provider: described("The service.", v.picklist(["github", "jira", "ado"])),
  config: described("Where items go: owner and repo; projectKey; or organization and project.", v.looseObject({})),
});

/** What a configuration file may say. Objects are loose, because the file is shared with other tools. */
export const configSchema = v.looseObject({
  limits: v.optional(
    v.looseObject({
      maxActiveIncrements: described("How many increments may be open at once. Default: 1.", limit),
      activeIncrements: described("Another spelling of maxActiveIncrements.", limit),
      scope: described("What the limit holds for. Default: repo.", v.picklist(["repo", "project", "owner"])),
    }),
  ),
  decisions: v.optional(
    v.looseObject({
      folders: described("Where decision records lie. Default: the usual places.", v.array(folderOrRoot)),
      series: described(
        "Folders whose records share one run of numbers, subfolders included, each with the name that starts their IDs.",
        v.record(
          folderOrRoot,
          v.pipe(
            v.string(),
            v.regex(
              /^(?:[A-Za-z][A-Za-z0-9]*(?:-[A-Za-z][A-Za-z0-9]*)*)?$/,
              'Expected a name such as "BILLING", or ""',
            ),
          ),
        ),
      ),
      statuses: described(
        "The team's own words for a status, each with what it means.",
        v.record(v.string(), v.picklist(["proposed", "accepted", "rejected", "deprecated", "superseded"])),
      ),
      seal: described(
        "When a record stops being editable. Default: decided.",
        v.picklist(["merged", "decided", "committed"]),
      ),
      corrections: described(
        "Whether `sw adr correct` may put a slip of the pen on record. Default: false.",
        v.boolean(),
      ),
      freeKeys: described("Further front matter keys that the seal leaves free.", v.array(v.string())),
    }),
  ),
  rules: described(
    "The level of each rule.",
    v.looseObject(Object.fromEntries(RULE_NAMES.map((name) => [name, v.optional(level)]))),
  ),
  waivers: v.optional(
    v.looseObject({
      allow: described("The rules that can be waived. Default: one-open-increment.", v.array(v.picklist(RULE_NAMES))),
    }),
  ),
  ignore: described("Globs for paths that no rule looks at.", v.array(glob)),
  layouts: described("Other tools' work, to be read as increments.", v.array(v.union([layoutName, layout]))),
  multiProject: described(
    "The projects that share this repository, by ID.",
    preferably(v.looseObject({ projects: v.optional(v.record(v.string(), v.looseObject(projectEntries))) })),
  ),
  umbrella: described(
    "The repositories below this one. Each is a project too.",
    preferably(v.looseObject({ childRepos: v.optional(v.array(childRepo)) })),
  ),
  sync: described(
    "The trackers that `sw tracker` keeps in step. Tokens and hosts come from the environment.",
    preferably(
      v.looseObject({
        profiles: v.optional(v.record(v.string(), trackerProfile)),
        activeProfile: described("The profile of work that has none of its own. Default: the only one.", v.string()),
      }),
    ),
  ),
  verify: described("A command that `sw verify` runs, and that `sw done` runs first.", v.string()),
  tests: v.optional(
    v.looseObject({
      reports: described("Globs for the JUnit XML that the verify command writes.", v.union([glob, v.array(glob)])),
      required: described(
        "Whether completing an increment needs proof of each criterion. Default: false.",
        v.boolean(),
      ),
    }),
  ),
  lifecycle: described(
    "Commands for before and after a start, a task, a closing and a sync.",
    v.looseObject(lifecycleEntries),
  ),
  // SpecWeave keeps an object under this key too.
  plugins: v.optional(
    v.looseObject({
      use: described(
        "Plugins: names of installed packages, and folders behind ./",
        v.array(v.pipe(v.string(), v.nonEmpty())),
      ),
    }),
  ),
  strictness: described("Whether `sw gaps` warns or fails. Default: advisory.", v.picklist(["advisory", "enforcing"])),
  sections: v.optional(
    v.looseObject({
      always: described("Sections that every new spec gets, by heading.", v.array(v.string())),
      never: described("Sections that no new spec or plan gets, by heading.", v.array(v.string())),
    }),
  ),
  living: v.optional(
    v.looseObject({
      folder: described("Where the living docs go. Default: .specweave/docs/living.", folder),
      onDone: described(
        'Whether closing an increment rebuilds them; with "trunk", only on the default branch. Default: true.',
        v.union([v.boolean(), v.literal("trunk")]),
      ),
    }),
  ),
});

export type Settings = v.InferOutput<typeof configSchema>;
