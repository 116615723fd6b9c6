import { isRecord } from "../base/lib/collections.js";
import { decodeSegment } from "../base/text/markdown/link-targets.js";
import type { Profile, Provider } from "./tracker.js";

/** An item as a committed file names it. A URL gives up its path and never its host. */
export interface Reference {
  /** Digits, or a Jira key: nothing that could alter a request. */
  id: string;
  /** Owner and repository, a project's key, or organization and project. Empty if the file does not say. */
  place: string[];
}

const ID_KEYS: Record<Provider, string[]> = {
  github: ["issue", "issueNumber", "number", "id"],
  jira: ["epicKey", "issueKey", "key", "issue", "id"],
  ado: ["featureId", "workItemId", "epicId", "id"],
};
const URL_KEYS = ["url", "issueUrl", "epicUrl", "featureUrl", "workItemUrl"];
const PLACE_KEYS: Record<Provider, string[]> = {
  github: ["owner", "repo"],
  jira: ["projectKey"],
  ado: ["organization", "project"],
};

/** Reads `12`, `#12`, `acme/shop#12`, `github#acme/shop#12`, `SHOP-7`, a URL, or an object that holds one of them. */
export function referenceOf(provider: Provider, value: unknown, within?: unknown): Reference | undefined {
  const written = isRecord(value) ? [...URL_KEYS, ...ID_KEYS[provider]].map((key) => value[key]) : [value];
  const reference = written.map((each) => read(provider, each)).find(Boolean);
  if (!reference || reference.place.length > 0) return reference;
  const places = [value, within].map((holder) => placeIn(provider, holder));
  return { id: reference.id, place: places.find((place) => place.length > 0) ?? [] };
}

/** What either side leaves unsaid is taken to agree. */
export function liesIn({ place }: Reference, { provider, config }: Profile): boolean {
  const ours = placeIn(provider, config);
  const siblings: unknown[] = Array.isArray(config.projects) ? config.projects : [];
  return place.every((part, index) => {
    const names = [ours[index], ...(index === PLACE_KEYS[provider].length - 1 ? siblings : [])].filter(Boolean);
    return !part || names.length === 0 || names.some((name) => String(name).toLowerCase() === part.toLowerCase());
  });
}

function placeIn(provider: Provider, holder: unknown): string[] {
  if (!isRecord(holder)) return [];
  const parts = PLACE_KEYS[provider].map((key) => (typeof holder[key] === "string" ? holder[key] : ""));
  if (provider === "github" && parts[1]?.includes("/")) return parts[1].split("/", 2);
  return parts.some(Boolean) ? parts : [];
}

function read(provider: Provider, value: unknown): Reference | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const text = String(value).trim();
  if (/^https?:\/\//i.test(text)) return URL.canParse(text) ? fromUrl(provider, new URL(text)) : undefined;
  const parts = text.replace(/^(?:github|jira|ado)[#:]/i, "").split("#");
  return toReference(provider, parts.at(-1), parts.at(-2)?.split("/").filter(Boolean).slice(0, 2) ?? []);
}

function fromUrl(provider: Provider, { hostname, pathname }: URL): Reference | undefined {
  const parts = pathname.split("/").filter(Boolean).map(decodeSegment);
  if (provider === "jira") return toReference(provider, parts.at(-1), []);
  if (provider === "github")
    return parts.at(-2) === "issues" ? toReference(provider, parts.at(-1), parts.slice(-4, -2)) : undefined;
  const end = parts.indexOf("_workitems");
  if (end < 0) return undefined;
  const before = parts.slice(0, end);
  const organization = /^([^.]+)\.visualstudio\.com$/.exec(hostname)?.[1];
  return toReference(provider, parts.at(-1), organization ? [organization, ...before.slice(-1)] : before.slice(-2));
}

function toReference(provider: Provider, id = "", place: string[]): Reference | undefined {
  if (provider !== "jira") return /^[1-9]\d{0,14}$/.test(id) ? { id, place } : undefined;
  const project = /^([A-Z][A-Z\d_]{0,254})-[1-9]\d{0,14}$/i.exec(id)?.[1];
  return project ? { id: id.toUpperCase(), place: [project] } : undefined;
}
