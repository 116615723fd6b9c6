import { collect } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";

/** An owner is an e-mail address, alone or as in `Name <address>`. */
export function isOwnedBy(owner: string | undefined, user: string | undefined): boolean {
  const address = /<([^<>]+)>/.exec(owner ?? "")?.[1] ?? owner;
  return Boolean(user) && address?.toLowerCase() === user?.toLowerCase();
}

/** Of some increments, those of whoever runs the command. */
export async function filterOwn<T>(
  project: Project,
  increments: T[],
  ownerOf: (each: T) => Promise<string | undefined>,
): Promise<T[]> {
  const user = await project.user?.();
  return collect(increments, async (each) => (isOwnedBy(await ownerOf(each), user) ? each : undefined));
}
