import type { Item } from "../tracker.js";
import { readDescription } from "./description.js";
import { html, type Markup, markdown } from "./markup.js";
import type { Processes } from "./process.js";

const TAG_PREFIX = "specwarden-id:";
const TITLE_LIMIT = 255;

/** As the service sends it: empty fields are left out. */
export interface WorkItem {
  id: number;
  rev: number;
  fields: {
    "System.TeamProject": string;
    "System.WorkItemType": string;
    "System.State": string;
    "System.AreaPath"?: string;
    "System.Title"?: string;
    "System.Description"?: string;
    "System.Tags"?: string;
    "Microsoft.VSTS.TCM.ReproSteps"?: string;
  };
  multilineFieldsFormat?: Record<string, string>;
  relations?: { rel: string; url: string }[];
}

/** One step of a JSON patch. */
export interface Operation {
  op: "add" | "test";
  path: string;
  value: unknown;
}

export const set = (field: string, value: string): Operation => ({ op: "add", path: `/fields/${field}`, value });

export const tagFor = (marker: string): string => TAG_PREFIX + marker;

export const tagsOf = ({ fields }: WorkItem): string[] =>
  (fields["System.Tags"] ?? "").split(";").map((tag) => tag.trim().toLowerCase());

export const markupOf = (item: WorkItem, field = "System.Description"): Markup =>
  item.multilineFieldsFormat?.[field]?.toLowerCase() === "markdown" ? markdown : html;

export function fitTitle(title: string): string {
  const line = title.replace(/[\r\n\t]+/g, " ").trim();
  // The cut must not split a surrogate pair.
  return line.length > TITLE_LIMIT ? `${line.slice(0, TITLE_LIMIT - 1).replace(/[\ud800-\udbff]$/, "")}…` : line;
}

export async function itemOf(item: WorkItem, base: string, processes: Processes): Promise<Item> {
  const { id, fields } = item;
  const project = fields["System.TeamProject"];
  const { region, text, marker } = readDescription(fields["System.Description"] ?? "", markupOf(item));
  // A bug's form has this field where others have a description.
  const steps = "Microsoft.VSTS.TCM.ReproSteps";
  const tag = tagsOf(item).find((each) => each.startsWith(TAG_PREFIX));
  return {
    id: String(id),
    name: `AB#${id}`,
    url: `${base}/${encodeURIComponent(project)}/_workitems/edit/${id}`,
    title: fields["System.Title"] ?? "",
    state: await processes.meaningOf(project, fields["System.WorkItemType"], fields["System.State"]),
    location: fields["System.AreaPath"] ?? project,
    holdsStories: await processes.holdsStories(project, fields["System.WorkItemType"]),
    region,
    text: text || readDescription(fields[steps] ?? "", markupOf(item, steps)).text,
    marker: marker ?? tag?.slice(TAG_PREFIX.length),
  };
}
