import { refusal } from "../base/lib/findings.js";
import { oneLine } from "../base/text/text.js";
import type { Environment, Profile, Provider, Tracker } from "./tracker.js";
import type { Timing } from "./transport/transport.js";

interface Adapter {
  open(profile: Profile, env: Environment, timing?: Timing): Tracker;
}

const ADAPTERS: Record<Provider, () => Promise<Adapter>> = {
  github: () => import("./github/adapter.js"),
  jira: () => import("./jira/adapter.js"),
  ado: () => import("./ado/adapter.js"),
};

/** The variable that names each service's host, and the hosts that need none. */
const HOSTS: Record<Provider, { variable: string; usual: string[] }> = {
  github: { variable: "GITHUB_API_URL", usual: ["github.com", "api.github.com"] },
  jira: { variable: "JIRA_URL", usual: [] },
  ado: { variable: "AZURE_DEVOPS_ORG_URL", usual: ["dev.azure.com"] },
};

const HOST_KEY = /(?:url|host|hostname|domain)$|^(?:site|server|endpoint|instance)$/i;

function hostOf(address: string): string {
  const url = address.includes("://") ? address : `https://${address}`;
  return URL.canParse(url) ? new URL(url).host : "";
}

/**
 * Whoever can commit could otherwise have everyone's token sent to them. To go to the public host instead would
 * hand it a token that was meant for another.
 */
function withoutHosts(profile: Profile, env: Environment): Profile {
  const { variable, usual } = HOSTS[profile.provider];
  const entries = Object.entries(profile.config);
  const named = entries.find(
    ([key, value]) => HOST_KEY.test(key) && typeof value === "string" && value && !usual.includes(hostOf(value)),
  );
  if (named && !env[variable]?.trim()) {
    const key = oneLine(`sync.profiles.${profile.name}.config.${named[0]}`);
    throw refusal("tracker-host", `${key} names a host, but a token goes only to one that ${variable} names.`, {
      fix: `If you trust that host, set ${variable} to its address in the environment.`,
    });
  }
  return { ...profile, config: Object.fromEntries(entries.filter(([key]) => !HOST_KEY.test(key))) };
}

/** The tracker of a profile. Nothing is sent yet. */
export async function connect(profile: Profile, env: Environment, timing?: Timing): Promise<Tracker> {
  const safe = withoutHosts(profile, env);
  const { open } = await ADAPTERS[profile.provider]();
  return open(safe, env, timing);
}
