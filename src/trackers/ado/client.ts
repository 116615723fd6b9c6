import { refusal } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { Environment } from "../tracker.js";
import { createRedactor, parseBaseUrl } from "../transport/safety.js";
import { type Reply, type Send, type Timing, transport } from "../transport/transport.js";
import { type Settings, sameName } from "./settings.js";

const SERVICE = "Azure DevOps";
const TOKENS = ["AZURE_DEVOPS_EXT_PAT", "AZURE_DEVOPS_PAT", "SYSTEM_ACCESSTOKEN"];

export interface Client {
  /** The organization's URL. */
  base: string;
  /** The profile's version of the API. */
  version: string;
  /** Adds that version to each request that names none. */
  send: Send;
  /** The error for a status that was accepted only to be looked at. */
  refused(action: string, reply: Reply): Error;
}

/** The path of a project's work item API. */
export const workItemApiPath = (project: string): string => `/${encodeURIComponent(project)}/_apis/wit`;

/** The entries of a reply that is a list. */
export const listIn = <Entry>(reply: Reply): Entry[] => (reply.body as { value?: Entry[] } | undefined)?.value ?? [];

export function explain(body: unknown): string | undefined {
  const message = (body as { message?: unknown } | null | undefined)?.message;
  return typeof message === "string" ? message : undefined;
}

export const signInFailed = (): Error =>
  refusal("tracker-sign-in", "Azure DevOps did not accept the token.", {
    fix: `Put a token for this organization, with the scope "Work Items (Read & write)", in ${TOKENS[0]}.`,
  });

/** Remembers each answer for the rest of the run, but not a failure. */
export function memoize<Answer>(ask: (...names: string[]) => Promise<Answer>): typeof ask {
  const answers = new Map<string, Answer>();
  return async (...names) => {
    const key = names.join("\n").toLowerCase();
    if (!answers.has(key)) answers.set(key, await ask(...names));
    return answers.get(key) as Answer;
  };
}

function baseOf({ organization }: Settings, env: Environment): string {
  const usual = `https://dev.azure.com/${encodeURIComponent(organization)}`;
  const url = parseBaseUrl(SERVICE, env.AZURE_DEVOPS_ORG_URL?.trim() || usual);
  const segments = url.pathname.split("/").filter(Boolean);
  if (url.hostname !== "dev.azure.com") return [url.origin, ...segments].join("/");
  // IDs mean other items in another organization, so a leftover variable must not send our edits there.
  if (sameName(segments[0] ?? organization, organization)) return usual;
  throw refusal("tracker-host", `AZURE_DEVOPS_ORG_URL names "${segments[0]}", but the profile "${organization}".`, {
    fix: `Unset it, or set it to ${usual}.`,
  });
}

/** A bad token gets a sign-in page with 203, or a redirect to one, as often as it gets 401. */
function inspect({ status }: Reply): void {
  if (status === 203 || status === 302 || status === 401) throw signInFailed();
}

export function clientFor(settings: Settings, env: Environment, timing?: Timing): Client {
  const base = baseOf(settings, env);
  const variable = TOKENS.find((name) => env[name]?.trim());
  const token = variable && env[variable]?.trim();
  if (!token)
    throw refusal("tracker-sign-in", "There is no token for Azure DevOps.", {
      fix: `Set one of ${TOKENS.join(", ")}.`,
    });
  const basic = Buffer.from(`:${token}`).toString("base64");
  const headers = {
    Authorization: variable === "SYSTEM_ACCESSTOKEN" ? `Bearer ${token}` : `Basic ${basic}`,
    Accept: "application/json",
    "X-TFS-FedAuthRedirect": "Suppress",
  };
  const send = transport({ service: SERVICE, base, env, headers, secrets: [token], explain, inspect }, timing);
  return {
    base,
    version: settings.apiVersion,
    send: (request) => send({ ...request, query: { "api-version": settings.apiVersion, ...request.query } }),
    refused(action, { status, body }) {
      const reason = oneLine(createRedactor([token], headers)(explain(body) ?? "no reason given"));
      return refusal("tracker-failed", `${SERVICE} refused to ${action}: ${status}, ${reason}`);
    },
  };
}
