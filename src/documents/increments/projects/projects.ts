import { isRecord, unique } from "../../../base/lib/collections.js";
import { closestMatch } from "../../../base/lib/findings.js";
import { once } from "../../../base/project/project.js";
import { oneLine } from "../../../base/text/text.js";

/** One of the projects that share a `.specweave/` folder. */
export interface NamedProject {
  id: string;
  name: string;
  /** In upper case: the `FE` of `US-FE-001`. */
  prefix?: string;
  keywords: string[];
  filePatterns: string[];
  boards: string[];
  /** The tracker profile that it names. */
  profile?: string;
  /** The folder of a child repository, as written: it may lead outside the root. */
  path?: string;
  /** Where a child repository is cloned from. */
  url?: string;
}

type Entry = Record<string, unknown>;

const textOf = (value: unknown): string | undefined =>
  typeof value === "string" || typeof value === "number" ? oneLine(String(value)) || undefined : undefined;

const textsOf = (value: unknown): string[] => unique([value].flat().flatMap((each) => textOf(each) ?? []));

/** Takes a table by ID, a list of objects or a list of names, and gives each entry its `id`. */
function entriesOf(value: unknown): (Entry & { id: string })[] {
  if (isRecord(value)) {
    return Object.entries(value).flatMap(([key, entry]) => {
      const id = textOf(key);
      return id ? { ...(isRecord(entry) ? entry : { name: entry }), id } : [];
    });
  }
  return [value].flat().flatMap((each: unknown) => {
    const entry = isRecord(each) ? each : { id: each };
    const id = textOf(entry.id) ?? textOf(entry.name) ?? textOf(entry.path)?.split("/").filter(Boolean).at(-1);
    return id ? { ...entry, id } : [];
  });
}

/** Only what the readers of IDs would recognise. */
const PREFIX = /^([A-Z][A-Z\d]{0,11}(?:-[A-Z][A-Z\d]{0,11}){0,2})-?$/;

function toProject(entry: Entry & { id: string }): NamedProject {
  return {
    id: entry.id,
    name: textOf(entry.name) ?? entry.id,
    prefix: PREFIX.exec(textOf(entry.prefix)?.toUpperCase() ?? "")?.[1],
    keywords: textsOf(entry.keywords),
    filePatterns: textsOf(entry.filePatterns),
    boards: unique(entriesOf(entry.boards).map(({ id }) => id)),
    profile: textOf(entry.profile),
  };
}

/** The configured projects, then the child repositories; an ID in both is one project. None in a plain repository. */
export const projectsOf = once((project): NamedProject[] => {
  const { multiProject, umbrella } = project.config.projects;
  const listed = isRecord(multiProject) && multiProject.enabled !== false ? entriesOf(multiProject.projects) : [];
  const entries = new Map(listed.map((entry) => [entry.id.toLowerCase(), entry]));
  const projects = new Map([...entries].map(([key, entry]) => [key, toProject(entry)]));
  for (const child of isRecord(umbrella) ? entriesOf(umbrella.childRepos) : []) {
    const key = child.id.toLowerCase();
    const place = { path: textOf(child.path) ?? child.id, url: textOf(child.githubUrl) ?? textOf(child.url) };
    projects.set(key, { ...toProject({ ...child, ...entries.get(key) }), ...place });
  }
  return [...projects.values()];
});

/** The project with this ID or, failing that, this name, in any case. */
export function findProjectByName(projects: NamedProject[], typed: string): NamedProject | undefined {
  const lower = typed.toLowerCase();
  return (
    projects.find(({ id }) => id.toLowerCase() === lower) ?? projects.find(({ name }) => name.toLowerCase() === lower)
  );
}

export const findBoardByName = ({ boards }: NamedProject, typed: string): string | undefined =>
  boards.find((board) => board.toLowerCase() === typed.toLowerCase());

/** The fix for an unknown name: the nearest known one, and then all of them. */
export function suggestChoices(typed: string, known: string[], nouns: string): string {
  const meant = closestMatch(typed.toLowerCase(), known);
  return `${meant ? `Did you mean ${meant}? ` : ""}The ${nouns} are ${known.join(", ")}.`;
}

/** What is wrong with a project and a board, if anything. */
export function checkPlace(
  projects: NamedProject[],
  { project, board }: { project?: string; board?: string },
): { rule: string; message: string; fix: string } | undefined {
  if (project === undefined) return undefined;
  const known = findProjectByName(projects, project);
  if (!known) {
    const ids = projects.map(({ id }) => id);
    const fix = suggestChoices(project, ids, "projects");
    return { rule: "unknown-project", message: `There is no project "${project}".`, fix };
  }
  if (board === undefined || findBoardByName(known, board)) return undefined;
  const fix =
    known.boards.length > 0
      ? suggestChoices(board, known.boards, "boards")
      : `Leave the board out, or add it to multiProject.projects.${known.id}.boards.`;
  return { rule: "unknown-board", message: `${known.id} has no board "${board}".`, fix };
}

/** `US-001` as `US-FE-001`, and `AC-US1-01` as `AC-FE-US1-01`. */
export const withPrefix = (id: string, prefix: string): string => id.replace(/^(US|AC)-?/, `$1-${prefix}-`);
