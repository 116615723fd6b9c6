import { cached } from "../base/lib/collections.js";

export interface Diagram {
  path: string;
  format: string;
  /** A document can hold several. */
  count: number;
}

export interface TrackerTrace {
  name: "github" | "jira" | "azure-devops";
  /** The files that configure it or mention it. */
  paths: string[];
  /** Distinct items that those files refer to. The tracker itself is never asked. */
  items: number;
}

const DIAGRAM_FILES = Object.entries({
  mermaid: /\.(?:mmd|mermaid)$/i,
  plantuml: /\.(?:puml|plantuml)$/i,
  drawio: /\.drawio(?:\.\w+)?$/i,
  excalidraw: /\.excalidraw(?:\.\w+)?$/i,
  graphviz: /\.(?:dot|gv)$/i,
  d2: /\.d2$/i,
  visio: /\.vsdx?$/i,
  image: /(?:diagram|architecture|flowchart).{0,100}\.(?:png|svg|jpe?g)$/i,
});
const DIAGRAM_FENCES = Object.entries({
  mermaid: "mermaid",
  plantuml: "plantuml|puml",
  graphviz: "dot|graphviz",
  d2: "d2",
}).map(([format, names]) => [format, new RegExp(`^[ >]{0,20}(?:\`{3,9}|~{3,9}) ?(?:${names})\\b`, "gim")] as const);

export function diagramFile(path: string): Diagram | undefined {
  const [format] = DIAGRAM_FILES.find(([, pattern]) => pattern.test(path)) ?? [];
  return format ? { path, format, count: 1 } : undefined;
}

export const diagramsIn = (path: string, text: string): Diagram[] =>
  DIAGRAM_FENCES.map(([format, fence]) => ({ path, format, count: text.match(fence)?.length ?? 0 })).filter(
    ({ count }) => count > 0,
  );

const TRACKERS: { name: TrackerTrace["name"]; file: RegExp; item: RegExp; link?: RegExp }[] = [
  {
    name: "github",
    file: /^\.github\//,
    link: /https:\/\/(?:www\.)?github\.com\/[\w.-]{1,100}\/[\w.-]/,
    item: /github\.com\/([\w.-]{1,100}\/[\w.-]{1,100}\/issues\/\d{1,9})/g,
  },
  {
    name: "jira",
    file: /^\.?jira(?:\.d)?(?:\/|\.(?:json|ya?ml)$)/i,
    item: /(?:\/browse\/|\b(?:Jira|JIRA|jira):? )([A-Z][A-Z\d]{1,9}-\d{1,9})/g,
  },
  {
    name: "azure-devops",
    file: /^\.azuredevops\/|(?:^|\/)\.?azure-pipelines\.ya?ml$/i,
    item: /(?:\/_workitems\/edit\/|\bAB#)(\d{1,9})/g,
  },
];

export type Mentions = Map<TrackerTrace["name"], { paths: string[]; items: Set<string> }>;

/** In a document, any link to the service is a trace. In code such a link is usually to a dependency. */
export function noteMentions(mentions: Mentions, path: string, text: string, isDocument = false): void {
  for (const { name, file, item, link } of TRACKERS) {
    // Copied, since a slice of the text would keep all of it in memory.
    const items = [...text.matchAll(item)].map(([, id = ""]) => Buffer.from(id).toString());
    if (items.length === 0 && !file.test(path) && !(isDocument && link?.test(text))) continue;
    const seen = cached(mentions, name, () => ({ paths: [], items: new Set<string>() }));
    seen.paths.push(path);
    for (const id of items) seen.items.add(id);
  }
}

export const tracesOf = (mentions: Mentions): TrackerTrace[] =>
  TRACKERS.flatMap(({ name }) => {
    const seen = mentions.get(name);
    return seen ? [{ name, paths: seen.paths, items: seen.items.size }] : [];
  });
