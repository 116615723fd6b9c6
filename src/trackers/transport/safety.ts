import { unique } from "../../base/lib/collections.js";
import { refusal } from "../../base/lib/findings.js";

const LOOPBACK = /^(?:localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

/** The address itself is never quoted, because people put passwords in them. */
export function parseBaseUrl(service: string, base: string): URL {
  const wrong = (why: string, fix: string): Error =>
    refusal("tracker-host", `The address of ${service} in the environment ${why}.`, { fix });
  const url = URL.canParse(base) ? new URL(base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw wrong("is not a URL", "Write it in full, from https:// on.");
  if (url.username || url.password) throw wrong("holds a name or password", "Put the token in its own variable.");
  if (url.search || url.hash) throw wrong("has a ? or # part", "Leave that part out.");
  if (url.protocol === "http:" && !LOOPBACK.test(url.hostname)) {
    throw wrong("is plain http, which would expose the token", "Use https://.");
  }
  return url;
}

/** `fetch` would refuse such a header too, but with the token in its message. */
export function checkHeaders(service: string, headers: Record<string, string>): void {
  if (Object.values(headers).every((value) => /^[ -~]*$/.test(value.trimEnd()))) return;
  const message = `The token for ${service} holds a line break or another character that no token has.`;
  throw refusal("tracker-sign-in", message, { fix: "Copy it into its variable again." });
}

/** The URL, if the token may go there. */
export function sameOriginUrl(base: URL, address: string, from?: URL): URL | undefined {
  const url = URL.canParse(address, from?.href) ? new URL(address, from) : undefined;
  return url?.origin === base.origin && !url.username && !url.password ? url : undefined;
}

/** Takes the secrets out of a text, in each form that a server might echo them. */
export function createRedactor(secrets: string[], headers: Record<string, string>): (text: string) => string {
  const credentials = Object.entries(headers)
    .filter(([name]) => name.toLowerCase() === "authorization")
    .map(([, value]) => value.replace(/^\w+ /, ""));
  const forms = [...secrets, ...credentials]
    .map((secret) => secret.trim())
    .flatMap((secret) => [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)]);
  const longestFirst = unique(forms.filter(Boolean)).sort((a, b) => b.length - a.length);
  return (text) => longestFirst.reduce((rest, form) => rest.replaceAll(form, "***"), text);
}
