import { error, type Finding, warning } from "../../base/lib/findings.js";
import { type Api, unexpectedReply } from "./api.js";

interface Repository {
  full_name?: string;
  has_issues?: boolean;
  archived?: boolean;
  permissions?: { pull?: boolean; push?: boolean };
}

export async function signIn({ send, root }: Api): Promise<string> {
  const reply = await send({ method: "GET", path: "/user", accept: [403] });
  if (reply.status === 403) {
    // An app's token, as in Actions, is nobody's. The repository tells it from a token that is barred altogether.
    await send({ method: "GET", path: root });
    return "a GitHub App or Actions token";
  }
  const login = (reply.body as { login?: unknown } | undefined)?.login;
  if (typeof login !== "string") throw unexpectedReply();
  return login;
}

export async function verify({ send, root, name }: Api): Promise<Finding[]> {
  const reply = await send({ method: "GET", path: root, accept: [404] });
  const fault = (message: string, fix: string): Finding[] => [error("tracker", message, { fix })];
  if (reply.status === 404) {
    return fault(
      `GitHub has no repository ${name}, or the token cannot see it.`,
      "Check the profile's owner and repo, and the repositories that the token may use.",
    );
  }
  const { full_name, has_issues, archived, permissions } = (reply.body ?? {}) as Repository;
  if (typeof full_name !== "string") throw unexpectedReply();
  if (full_name.toLowerCase() !== name.toLowerCase()) {
    return fault(`${name} has moved to ${full_name}.`, "Put the new owner and repo in the profile.");
  }
  if (archived) return fault(`${name} is archived, so its issues cannot change.`, "Unarchive it in its settings.");
  if (has_issues === false) return fault(`${name} has issues switched off.`, "Switch them on in its settings.");
  // An app's token may show no permission at all, not even to read what it has just read.
  if (!permissions?.pull || permissions.push) return [];
  return [
    warning("tracker", `The token has no write access to ${name}, so GitHub may refuse edits and sub-issues.`, {
      fix: "Use the token of an account with the Write role.",
    }),
  ];
}
