import { refusal } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { Environment } from "../tracker.js";
import { createRedactor, parseBaseUrl } from "../transport/safety.js";
import { type Reply, type Send, type Timing, transport } from "../transport/transport.js";
import { adf } from "./adf.js";
import type { Markup } from "./description.js";
import { wiki } from "./wiki.js";

/** A Jira that has accepted our token. */
export interface Site {
  user: string;
  cloud: boolean;
  /** Where people open it. */
  home: string;
  markup: Markup;
  /** Paths follow the REST API's version, which differs between Cloud and Data Center. */
  send: Send;
}

const TOKENS = "For Jira Cloud, set JIRA_EMAIL and JIRA_API_TOKEN.\nFor Jira Data Center, set JIRA_PERSONAL_TOKEN.";
const SCOPES = "Create a token with the scopes read:jira-user, read:jira-work and write:jira-work.";

export function addressOf(env: Environment): string {
  const given = env.JIRA_URL?.trim();
  if (!given) {
    throw refusal("tracker-host", "JIRA_URL is not set.", {
      fix: "Set JIRA_URL to the address of your Jira, such as https://acme.atlassian.net.",
    });
  }
  const { origin, pathname } = parseBaseUrl("Jira", given);
  return [origin, ...pathname.split("/").filter(Boolean)].join("/");
}

function credentialsOf(env: Environment): { authorization: string; secrets: string[] } {
  const user = env.JIRA_EMAIL?.trim() || env.JIRA_USERNAME?.trim();
  const token = env.JIRA_API_TOKEN?.trim();
  const personal = env.JIRA_PERSONAL_TOKEN?.trim();
  if (user && token) {
    const pair = Buffer.from(`${user}:${token}`).toString("base64");
    return { authorization: `Basic ${pair}`, secrets: [token, pair] };
  }
  if (personal) return { authorization: `Bearer ${personal}`, secrets: [personal] };
  const message = token ? "JIRA_API_TOKEN is set without JIRA_EMAIL or JIRA_USERNAME." : "No Jira token is set.";
  throw refusal("tracker-sign-in", message, { fix: TOKENS });
}

export function explain(body: unknown): string | undefined {
  const { errorMessages, errors, message } = (body ?? {}) as {
    errorMessages?: unknown;
    errors?: object;
    message?: unknown;
  };
  // Atlassian's gateway, which scoped tokens go through, has errors of its own form.
  if (typeof message === "string") return message;
  const byField = Object.entries(errors ?? {}).map(([field, text]) => `${field}: ${text}`);
  return [...(Array.isArray(errorMessages) ? errorMessages : []), ...byField].join(" ") || undefined;
}

/** Jira serves a bad token as an anonymous visitor, with 200 and nothing found. Only this header tells. */
function inspect({ status, headers, body }: Reply, hide: (text: string) => string): void {
  const reason = headers.get("x-seraph-loginreason") ?? "";
  if (reason.includes("AUTHENTICATION_DENIED")) {
    throw refusal("tracker-sign-in", "Jira refused the sign-in, as it does after too many failed ones.", {
      fix: "Sign in to Jira in a browser, answer its CAPTCHA, and try again.",
    });
  }
  if (status !== 401 && !reason.includes("AUTHENTICATED_FAILED")) return;
  const said = oneLine(hide(explain(body) ?? "")).slice(0, 400);
  const reply = said && ` It said: ${said}`;
  if (/scope/i.test(said))
    throw refusal("tracker-sign-in", `The token for Jira lacks a scope.${reply}`, { fix: SCOPES });
  throw refusal("tracker-sign-in", `Jira refused the sign-in: the token is wrong or has expired.${reply}`, {
    fix: TOKENS,
  });
}

/** Checks the environment at once, and signs in when first asked. */
export function siteAt(base: string, env: Environment, timing?: Timing): () => Promise<Site> {
  const { authorization, secrets } = credentialsOf(env);
  const headers = { authorization };
  const hide = createRedactor(secrets, headers);
  const send = transport(
    { service: "Jira", base, env, headers, secrets, explain, inspect: (reply) => inspect(reply, hide) },
    timing,
  );

  async function signIn(): Promise<Site> {
    // Both kinds answer version 2.
    const myself = await send({ method: "GET", path: "/rest/api/2/myself", accept: [404] });
    const { displayName, name, accountId } = (myself.body ?? {}) as Record<string, string | undefined>;
    const user = displayName ?? name ?? accountId;
    if (!user) {
      throw refusal("tracker-host", `${base} does not answer as Jira does.`, {
        fix: "Set JIRA_URL to what stands before /browse/ in the address of an issue.",
      });
    }
    const server = await send({ method: "GET", path: "/rest/api/2/serverInfo" });
    const { deploymentType, baseUrl } = (server.body ?? {}) as Record<string, string | undefined>;
    const cloud = deploymentType === "Cloud";
    return {
      user,
      cloud,
      // A scoped token goes through a gateway that has no pages.
      home: base.includes("/ex/jira/") && baseUrl ? baseUrl : base,
      markup: cloud ? adf : wiki,
      send: (request) => send({ ...request, path: `/rest/api/${cloud ? 3 : 2}${request.path}` }),
    };
  }

  let site: Promise<Site> | undefined;
  return () => {
    site ??= signIn();
    return site;
  };
}
