import { isRecord } from "../../base/lib/collections.js";
import { codeOf, error, messageOf, refusal, SpecwardenError } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { Environment } from "../tracker.js";
import { formatDuration, isThrottled, requestedWait } from "./limits.js";
import { type Fetch, fetchThrough, proxyFor } from "./proxy.js";
import { checkHeaders, createRedactor, parseBaseUrl, sameOriginUrl } from "./safety.js";

export interface Endpoint {
  /** Its name, for messages. */
  service: string;
  base: string;
  headers: Record<string, string>;
  /** For its proxy settings. */
  env?: Environment;
  /** Never printed. */
  secrets: string[];
  /** What the service's error body says, in words. */
  explain?(body: unknown): string | undefined;
  /** Sees every reply first, and may throw, as on a failed sign-in. */
  inspect?(reply: Reply): void;
}

export interface Request {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** After the base, or a whole URL of the same origin. */
  path: string;
  query?: Record<string, string>;
  body?: unknown;
  headers?: Record<string, string>;
  /** A create: never sent again once it may have arrived. Any other request must be safe to repeat. */
  once?: boolean;
  /** Other statuses to return instead of throwing. */
  accept?: number[];
}

export interface Reply {
  status: number;
  headers: Headers;
  /** Undefined if it is empty or not JSON. */
  body: unknown;
}

export type Send = (request: Request) => Promise<Reply>;

/** Timeouts and waits, in milliseconds. Tests replace them. */
export interface Timing {
  timeout?: number;
  sleep?(time: number): Promise<void>;
  /** Told why, before each wait. */
  progress?(message: string): void;
}

/** A create that may or may not have been carried out. Any other failure of a create means that it was not. */
export class LostReply extends SpecwardenError {
  constructor(message: string) {
    const fix = "Run the command again: it looks for the item before it creates anything.";
    super([error("tracker-lost-reply", message, { fix })], 1);
  }
}

const TIMEOUT = 45_000; // Azure DevOps holds a request back for up to 30 s before it refuses any.
const LONGEST_WAIT = 300_000;
const BACKOFF = [500, 2000, 5000];
const MOST_REFUSALS = 5;
const MOST_REDIRECTS = 5;

/** Failures that come before the first byte of a request has left. */
const NEVER_SENT =
  /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ERR_SSL_WRONG_VERSION_NUMBER)$|CERT|^UNABLE_TO_/;
const UNTRUSTED = /SELF_SIGNED|^UNABLE_TO_(?:VERIFY|GET_ISSUER)/;

type Answer = Reply & { text: string };
type NetworkFailure = { why: string; sent: boolean; untrusted?: boolean };

const delay = (time: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, time));

function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

type Init = Omit<Parameters<Fetch>[1], "redirect" | "signal">;

async function exchange(fetch: Fetch, url: URL, init: Init, timeout: number): Promise<Answer | NetworkFailure> {
  const signal = AbortSignal.timeout(timeout);
  try {
    const response = await fetch(url, { ...init, redirect: "manual", signal });
    const text = await response.text();
    return { status: response.status, headers: new Headers([...response.headers]), body: tryParseJson(text), text };
  } catch (failure) {
    if (signal.aborted) return { why: `no reply in ${formatDuration(timeout)}`, sent: true };
    let cause = failure;
    while (cause instanceof Error && cause.cause) cause = cause.cause;
    const code = codeOf(cause) ?? "";
    const why = messageOf(cause) || code;
    const connecting = (cause as NodeJS.ErrnoException).syscall === "connect";
    const turnedAway = why === "bad port" || why.startsWith("Proxy response");
    return { why, sent: !(connecting || turnedAway || NEVER_SENT.test(code)), untrusted: UNTRUSTED.test(code) };
  }
}

/** Sends one request at a time to one origin, at the rate that the service allows. */
export function transport(endpoint: Endpoint, timing: Timing = {}): Send {
  const { service } = endpoint;
  const {
    timeout = TIMEOUT,
    sleep = delay,
    progress = (message) => void process.stderr.write(`${message}\n`),
  } = timing;
  const base = parseBaseUrl(service, endpoint.base);
  checkHeaders(service, endpoint.headers);
  const proxy = proxyFor(base, endpoint.env ?? {});
  const route = proxy ? `${base.host} through the proxy ${proxy.host}` : base.host;
  let connection: Fetch | undefined;
  const hide = createRedactor(endpoint.secrets, endpoint.headers);
  // Hidden before it is cut, or half a token could show.
  const quote = (text: string): string => oneLine(hide(text)).slice(0, 400);
  let queue: Promise<unknown> = Promise.resolve();
  let notBefore = 0;

  async function waitForRateLimit(): Promise<void> {
    const wait = notBefore - Date.now();
    if (wait > LONGEST_WAIT) {
      const message = `${service}'s rate limit is used up for the next ${formatDuration(wait)}.`;
      throw refusal("tracker-rate-limit", message, { fix: "Run the command again then. It goes on where it stopped." });
    }
    if (wait <= 0) return;
    progress(`Waiting ${formatDuration(wait)} for ${service}'s rate limit.`);
    await sleep(wait);
    notBefore = 0;
  }

  const signInFailed = (why: string): SpecwardenError =>
    refusal("tracker-sign-in", `The sign-in to ${service} failed: ${why}`, {
      fix: `Check that the token in the environment is for ${base.host} and has not expired.`,
    });

  const untrustedCertificate = (why: string): SpecwardenError =>
    refusal("tracker-unreachable", `The certificate of ${route} is not trusted: ${quote(why)}.`, {
      fix: "If your company has its own certificate authority, set NODE_EXTRA_CA_CERTS to its PEM file.",
    });

  function describeReply({ status, body }: Reply): string {
    const words = endpoint.explain?.(body) ?? (isRecord(body) ? body.message : undefined);
    return typeof words === "string" && words.trim() ? `${status}, ${quote(words)}` : `${status}.`;
  }

  function redirectTarget(request: Request, from: URL, { status, headers }: Reply): URL {
    const location = headers.get("location");
    const to = location === null ? undefined : sameOriginUrl(base, location, from);
    if (!to) throw signInFailed(`it redirects away from ${base.host}, where the token is not sent.`);
    // These two may mean "done, now look there", so the write can be neither repeated nor taken for done.
    if (request.method !== "GET" && (status === 302 || status === 303)) {
      const message = `${service} answered a write with a redirect (${status}) to ${quote(to.pathname)}.`;
      throw request.once ? new LostReply(message) : refusal("tracker-failed", message);
    }
    return to;
  }

  function checkReply(request: Request, what: string, { text, ...reply }: Answer): Reply {
    const { status, body } = reply;
    const good = status >= 200 && status < 300;
    if (status === 203 || (good && text.trimStart().startsWith("<"))) {
      throw signInFailed("it answered with a web page in place of data.");
    }
    if (good && body === undefined && text.trim()) {
      const message = `${service}'s reply to ${what} is not JSON.`;
      throw request.once ? new LostReply(message) : refusal("tracker-failed", message);
    }
    if (good || request.accept?.includes(status)) return reply;
    if (status === 401) throw signInFailed(describeReply(reply));
    const fix = status === 403 || status === 404 ? "Check the profile, and that the token may do this." : undefined;
    throw refusal("tracker-failed", `${service} refused ${what}: ${describeReply(reply)}`, { fix });
  }

  function urlOf({ path, query = {} }: Request): URL {
    const url = sameOriginUrl(base, /^[a-z][a-z\d+.-]*:/i.test(path) ? path : base.href.replace(/\/+$/, "") + path);
    if (!url) throw refusal("tracker-host", `${service} named an address away from ${base.host}. It was not followed.`);
    for (const [key, value] of Object.entries(query)) url.searchParams.set(key, value);
    return url;
  }

  function initOf({ method, body, headers: own }: Request): Init {
    const headers = new Headers({ accept: "application/json", "user-agent": "specwarden" });
    if (body !== undefined) headers.set("content-type", "application/json");
    for (const [name, value] of Object.entries({ ...endpoint.headers, ...own })) headers.set(name, value);
    return { method, headers: [...headers], body: JSON.stringify(body) };
  }

  async function send(request: Request): Promise<Reply> {
    const init = initOf(request);
    let url = urlOf(request);
    const what = `${request.method} ${quote(url.pathname)}`;
    let failures = 0;
    let refusals = 0;
    let redirects = 0;

    async function backOff(why: string, sent: boolean): Promise<void> {
      if (request.once && sent) throw new LostReply(`${service} may or may not have carried out ${what}: ${why}`);
      const wait = BACKOFF[failures++];
      if (wait === undefined) {
        const fix = `Check that you can reach ${route}, and run the command again.`;
        throw refusal("tracker-unreachable", `${service} did not answer ${what}: ${why}`, { fix });
      }
      if (notBefore > Date.now() + wait) return;
      progress(`${service} did not answer (${why.replace(/\.$/, "")}). Trying again.`);
      await sleep(wait);
    }

    for (;;) {
      await waitForRateLimit();
      connection ??= proxy ? await fetchThrough(proxy) : fetch;
      const answer = await exchange(connection, url, init, timeout);
      if ("why" in answer) {
        if (answer.untrusted) throw untrustedCertificate(answer.why);
        await backOff(`${quote(answer.why)}.`, answer.sent);
        continue;
      }
      const { status } = answer;
      notBefore = Date.now() + requestedWait(answer, refusals);
      endpoint.inspect?.(answer);
      if (isThrottled(answer)) {
        // It was turned away unread, so even a create may go again.
        if (++refusals <= MOST_REFUSALS) continue;
        const message = `${service} keeps refusing ${what} for its rate limit.`;
        throw refusal("tracker-rate-limit", message, { fix: "Run the command again in a few minutes." });
      }
      if (request.accept?.includes(status)) return checkReply(request, what, answer);
      if (status >= 500 || status === 408) await backOff(describeReply(answer), true);
      else if (![301, 302, 303, 307, 308].includes(status)) return checkReply(request, what, answer);
      else if (++redirects <= MOST_REDIRECTS) url = redirectTarget(request, url, answer);
      else throw refusal("tracker-failed", `${service} redirects ${what} in a circle.`);
    }
  }

  return (request) => {
    const reply = queue.then(() => send(request));
    queue = reply.catch(() => {});
    return reply;
  };
}
