import { badInput, refusal } from "../../base/lib/findings.js";
import type { Environment, Profile } from "../tracker.js";
import { type Reply, type Send, type Timing, transport } from "../transport/transport.js";

const PUBLIC_API = "https://api.github.com";

/** The API of one repository. */
export interface Api {
  send: Send;
  /** `owner/repo`. */
  name: string;
  /** The path of the repository's calls. */
  root: string;
}

function setting(profile: Profile, key: "owner" | "repo"): string {
  const value = profile.config[key];
  if (typeof value === "string" && /^[\w.-]{1,100}$/.test(value) && value !== "." && value !== "..") return value;
  const fault = value === undefined ? "is missing" : `is not a GitHub name: ${JSON.stringify(value)}`;
  throw badInput("config", `sync.profiles.${profile.name}.config.${key} ${fault}.`, {
    fix: 'For github.com/acme/shop, set "owner": "acme" and "repo": "shop".',
  });
}

function tokenFor(base: string, env: Environment): string {
  // Actions on an Enterprise host hands out GITHUB_TOKEN too, but an Enterprise token never goes to the public host.
  const isPublic = URL.canParse(base) && new URL(base).hostname === new URL(PUBLIC_API).hostname;
  const names = [...(isPublic ? [] : ["GH_ENTERPRISE_TOKEN"]), "GH_TOKEN", "GITHUB_TOKEN"];
  const token = names.map((name) => env[name]?.trim()).find(Boolean);
  if (token) return token;
  throw refusal("tracker", "There is no GitHub token in the environment.", {
    fix: `Set ${names.join(" or ")} to a token that can read and write the repository's issues.`,
  });
}

function explain(body: unknown): string | undefined {
  type Fault = string | { field?: string; code?: string; message?: string } | null;
  const { message, errors } = (body ?? {}) as { message?: unknown; errors?: Fault[] };
  if (typeof message !== "string") return undefined;
  const faults = (Array.isArray(errors) ? errors : []).map((fault) =>
    typeof fault === "string" ? fault : (fault?.message ?? [fault?.field, fault?.code].join(" ")),
  );
  return faults.length > 0 ? `${message}: ${faults.join("; ")}` : message;
}

export function apiOf(profile: Profile, env: Environment, timing?: Timing): Api {
  const names = [setting(profile, "owner"), setting(profile, "repo")];
  const base = (env.GITHUB_API_URL?.trim() || PUBLIC_API).replace(/\/$/, "");
  const token = tokenFor(base, env);
  const headers = {
    Authorization: `Bearer ${token}`,
    Accept: "application/vnd.github+json",
    "User-Agent": "specwarden",
    "X-GitHub-Api-Version": "2022-11-28",
  };
  return {
    send: transport({ service: "GitHub", base, env, headers, secrets: [token], explain }, timing),
    name: names.join("/"),
    root: `/repos/${names.map(encodeURIComponent).join("/")}`,
  };
}

export const unexpectedReply = (): Error =>
  refusal("tracker", "The reply is not one of GitHub's API.", {
    fix: "Check GITHUB_API_URL. For Enterprise Server it is https://HOST/api/v3.",
  });

/** The body of each page of a list, following `Link`. */
export async function* pages({ send }: Api, path: string, query: Record<string, string>): AsyncGenerator<unknown> {
  const visited = new Set<string>();
  let reply: Reply = await send({ method: "GET", path, query: { ...query, per_page: "100" } });
  for (;;) {
    yield reply.body;
    const next = /<([^<>]+)>; *rel="next"/.exec(reply.headers.get("link") ?? "")?.[1];
    if (!next) return;
    if (visited.has(next)) throw refusal("tracker", "GitHub's pages go round in a circle, so the list is incomplete.");
    visited.add(next);
    reply = await send({ method: "GET", path: next });
  }
}
