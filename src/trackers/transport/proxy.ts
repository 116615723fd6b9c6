import { refusal } from "../../base/lib/findings.js";
import type { Environment } from "../tracker.js";

/** The part of `fetch` that the transport uses. */
export type Fetch = (
  url: URL,
  init: { method: string; headers: [string, string][]; body?: string; redirect: "manual"; signal: AbortSignal },
) => Promise<{ status: number; headers: Iterable<[string, string]>; text(): Promise<string> }>;

/** Whether NO_PROXY lists a host. As for curl, `example.com` also covers its subdomains. */
function isExempt({ hostname, port }: URL, list: string): boolean {
  return list.split(/[\s,]+/).some((entry) => {
    const name = entry.toLowerCase().replace(/^\*?\./, "");
    const forms = [hostname, hostname.replace(/^\[|\]$/g, ""), `${hostname}:${port || 443}`];
    return entry === "*" || (name !== "" && forms.some((host) => host === name || host.endsWith(`.${name}`)));
  });
}

/** The proxy that the environment names for a service. Plain http is for loopback alone, and would show it the token. */
export function proxyFor(service: URL, env: Environment): URL | undefined {
  const named = env.https_proxy?.trim() || env.HTTPS_PROXY?.trim();
  if (!named || service.protocol !== "https:" || isExempt(service, env.no_proxy || env.NO_PROXY || ""))
    return undefined;
  const address = named.includes("://") ? named : `http://${named}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  // The value is not quoted, because it may hold a password.
  throw refusal("tracker-host", "HTTPS_PROXY is not the address of an HTTP proxy.", {
    fix: `Set it to something like http://proxy.example.com:8080, or add ${service.hostname} to NO_PROXY.`,
  });
}

/** Node's own `fetch` cannot be given a proxy in every version that we support. */
export async function fetchThrough(proxy: URL): Promise<Fetch> {
  const { fetch, ProxyAgent } = (await import("undici")).default;
  const dispatcher = new ProxyAgent(proxy.href);
  return (url, init) => fetch(url, { ...init, dispatcher });
}
