import { remoteHosts } from "../base/git/remotes/hosts.js";
import type { Repository } from "../base/git/repository.js";
import { groupBy } from "../base/lib/collections.js";
import type { Project } from "../base/project/project.js";
import { type Asked, type Suggestion, suggestionsFor } from "../work/open/suggestions.js";
import { dim } from "./style.js";

const TRACKERS: Record<string, string> = { github: "GitHub Issues", jira: "Jira", ado: "Azure Boards" };

const phrase = ({ kind, name }: Suggestion): string =>
  kind === "tracker" ? `${TRACKERS[name]} as the tracker, with sw tracker status` : `--${kind} ${name}`;

/** The suggestions for JSON, and for people one quiet line or none. */
export async function suggest(
  repo: Repository,
  project: Project,
  asked: Asked = {},
): Promise<{ suggestions: Suggestion[]; lines: string[] }> {
  const suggestions = await suggestionsFor(project, await remoteHosts(repo), asked);
  const parts = [...groupBy(suggestions, ({ reason }) => reason)].map(
    ([reason, group]) => `${group.map(phrase).join(" ")} (${reason})`,
  );
  const command = suggestions[0]?.kind === "tracker" ? "" : "sw inc ";
  return { suggestions, lines: parts.length > 0 ? [dim(`  May suit: ${command}${parts.join("; ")}`)] : [] };
}
