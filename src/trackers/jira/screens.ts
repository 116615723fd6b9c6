import { error, type Finding } from "../../base/lib/findings.js";
import type { IssueType, Named } from "./issues.js";
import type { Site } from "./site.js";

export interface Field {
  name: string;
  required?: boolean;
  hasDefaultValue?: boolean;
  allowedValues?: Named[];
  schema?: { custom?: string };
}

/** An issue type and the fields that a create may set. */
export interface Screen {
  type: IssueType;
  fields: (Field & { fieldId: string })[];
}

export interface Screens {
  epic?: Screen;
  story?: Screen;
}

export const mustBeGiven = (field: Field): boolean => field.required === true && !field.hasDefaultValue;

export const epicNameOf = (screen: Screen): string | undefined =>
  screen.fields.find((field) => field.schema?.custom === "com.pyxis.greenhopper.jira:gh-epic-label")?.fieldId;

/** Cloud names the list after what it holds, and Data Center calls it `values`. */
async function listAll<Entry>(site: Site, path: string, name: string): Promise<Entry[]> {
  let entries: Entry[] = [];
  for (;;) {
    const query = { startAt: String(entries.length), maxResults: "100" };
    const { body } = await site.send({ method: "GET", path, query, accept: [404] });
    const page = (body ?? {}) as Record<string, unknown>;
    const more = page[name] ?? page.values;
    if (!Array.isArray(more) || more.length === 0) return entries;
    entries = entries.concat(more);
    if (entries.length >= Number(page.total ?? 0)) return entries;
  }
}

/** Types are named by each project. Undefined if there is none that the account may create. */
export async function screensOf(site: Site, projectKey: string): Promise<Screens | undefined> {
  const path = `/issue/createmeta/${projectKey}/issuetypes`;
  const types = (await listAll<IssueType>(site, path, "issueTypes")).filter((type) => !type.subtask);
  if (types.length === 0) return undefined;
  const screenOf = async (type: IssueType): Promise<Screen> => ({
    type,
    fields: await listAll(site, `${path}/${encodeURIComponent(type.id)}`, "fields"),
  });
  const named = (name: RegExp): IssueType | undefined => types.find((type) => name.test(type.name));

  const epicType = named(/^epic$/i) ?? types.find((type) => type.hierarchyLevel === 1);
  let epic = epicType && (await screenOf(epicType));
  // Data Center gives no level: a renamed epic is known by its Epic Name field.
  for (const type of site.cloud ? [] : types) {
    if (epic) break;
    const screen = await screenOf(type);
    if (epicNameOf(screen)) epic = screen;
  }
  const storyType =
    named(/^(?:user )?story$/i) ??
    named(/^task$/i) ??
    types.find((type) => type !== epic?.type && !type.hierarchyLevel);
  return { epic, story: storyType && (await screenOf(storyType)) };
}

/** What would make a create fail. */
export function checkScreens(screens: Screens | undefined, projectKey: string): Finding[] {
  const fault = (message: string, fix: string): Finding => error("tracker-project", message, { fix });
  if (!screens) {
    return [
      fault(
        `Jira has no project ${projectKey} in which this account may create issues.`,
        "Correct projectKey in the profile, or ask for the Browse Projects and Create Issues permissions.",
      ),
    ];
  }
  return (["epic", "story"] as const).flatMap((kind) => {
    const screen = screens[kind];
    if (!screen)
      return [fault(`Jira project ${projectKey} has no ${kind} type.`, "Add one to the project's issue types.")];
    const where = `The create screen for ${screen.type.name} in Jira project ${projectKey}`;
    const given = ["project", "issuetype", "summary", "description", "labels", "reporter", epicNameOf(screen)];
    const absent = ["description", "labels"].filter((id) => !screen.fields.some((field) => field.fieldId === id));
    const unknown = screen.fields.filter((field) => mustBeGiven(field) && !given.includes(field.fieldId));
    return [
      ...absent.map((id) => fault(`${where} has no ${id} field.`, "Add the field to that screen.")),
      ...unknown.map(({ name }) =>
        fault(`${where} requires ${name}.`, "Give the field a default, or make it optional."),
      ),
    ];
  });
}
