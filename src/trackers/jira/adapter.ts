import { isDeepStrictEqual } from "node:util";
import { badInput, SpecwardenError } from "../../base/lib/findings.js";
import type { Changes, Draft, Environment, Item, Profile, Tracker } from "../tracker.js";
import { LostReply, type Timing } from "../transport/transport.js";
import { fitDescription, summaryOf } from "./description.js";
import { type Issue, isClosed, itemOf, labelOf, readAgain, readIssue } from "./issues.js";
import { attach, epicFieldOf } from "./parents.js";
import { checkScreens, epicNameOf, type Screens, screensOf } from "./screens.js";
import { encloseQuery, quoted, searchIssues } from "./search.js";
import { addressOf, type Site, siteAt } from "./site.js";
import { moveTo } from "./transitions.js";

function projectKeyOf({ name, config: { projectKey } }: Profile): string {
  if (typeof projectKey === "string" && /^[a-z]\w*$/i.test(projectKey)) return projectKey.toUpperCase();
  throw badInput("tracker-profile", `The profile "${name}" needs the key of a Jira project.`, {
    fix: `Set sync.profiles.${name}.config.projectKey to what stands before an issue's number, such as SHOP.`,
  });
}

async function create(site: Site, projectKey: string, screens: Screens | undefined, draft: Draft): Promise<Item> {
  const screen = draft.level === "story" ? screens?.story : screens?.epic;
  if (!screen) throw new SpecwardenError(checkScreens(screens, projectKey), 1);
  const summary = summaryOf(draft.title);
  const epicName = epicNameOf(screen);
  const fields = {
    project: { key: projectKey },
    issuetype: { id: screen.type.id },
    summary,
    description: fitDescription(site.markup, undefined, draft.region, summary),
    labels: [labelOf(draft.marker)],
    ...(epicName && { [epicName]: summary }),
  };
  const { body } = await site.send({ method: "POST", path: "/issue", body: { fields }, once: true });
  const { id, key } = (body ?? {}) as Partial<Issue>;
  if (!id || !key) throw new LostReply("Jira accepted a new issue without saying which it is.");
  // The issue exists now, so a failure to read it back must not pass for a failure to create it.
  const issue = await readIssue(site, id).catch(() => undefined);
  return itemOf(
    site,
    issue ?? { id, key, fields: { ...fields, issuetype: screen.type, status: { id: "", name: "" } } },
  );
}

async function update(site: Site, seen: Item, { title, state, region }: Changes): Promise<Item | undefined> {
  let issue = await readIssue(site, seen.id);
  const synced = (item: Item): unknown[] => [item.title, item.state, item.region];
  if (!issue || !isDeepStrictEqual(synced(itemOf(site, issue)), synced(seen))) return undefined;
  // Many workflows forbid edits to a closed issue, so it is reopened first and closed last.
  const reopens = state !== undefined && isClosed(seen.state) && !isClosed(state);
  if (reopens) {
    await moveTo(site, issue, state);
    issue = await readAgain(site, seen.id);
  }
  const fields = {
    ...(title !== undefined && { summary: summaryOf(title) }),
    ...(region && { description: fitDescription(site.markup, issue.fields.description, region, seen.title) }),
  };
  if (Object.keys(fields).length > 0) await site.send({ method: "PUT", path: `/issue/${issue.id}`, body: { fields } });
  if (state && !reopens) await moveTo(site, issue, state);
  return itemOf(site, await readAgain(site, seen.id));
}

/** Jira Cloud or Data Center, whichever JIRA_URL leads to. */
export function open(profile: Profile, env: Environment, timing?: Timing): Tracker {
  const projectKey = projectKeyOf(profile);
  const address = addressOf(env);
  const signedIn = siteAt(address, env, timing);
  const screens = memoize(async () => screensOf(await signedIn(), projectKey));
  const epicField = memoize(async () => epicFieldOf(await signedIn()));
  const inProject = `project = ${quoted(projectKey)}`;

  async function read(id: string): Promise<Item | undefined> {
    const site = await signedIn();
    const issue = await readIssue(site, id);
    return issue && itemOf(site, issue);
  }

  return {
    place: `jira:${address.replace(/^https?:\/\//, "")}/${projectKey}`,
    site: "jira",
    nearest: (state) => state,
    signIn: async () => (await signedIn()).user,
    verify: async () => checkScreens(await screens(), projectKey),
    read,
    async find(marker) {
      // A clone carries the label too, so the oldest is ours. The index may hold stale fields, or a deleted issue.
      for (const { id } of await searchIssues(await signedIn(), [inProject, `labels = ${quoted(labelOf(marker))}`])) {
        const item = await read(id);
        if (item) return item;
      }
      return undefined;
    },
    create: async (draft) => create(await signedIn(), projectKey, await screens(), draft),
    attach: async (child, parent) =>
      attach(await signedIn(), { child: child.id, parent: parent.id }, await screens(), await epicField()),
    async linkOut(parent, child) {
      // Jira updates the link that has this global ID, and so adds none twice.
      const body = {
        globalId: child.url,
        object: { url: child.url, title: summaryOf(`${child.name} ${child.title}`) },
      };
      await (await signedIn()).send({ method: "POST", path: `/issue/${parent.id}/remotelink`, body });
    },
    update: async (seen, changes) => update(await signedIn(), seen, changes),
    async search({ label, query }) {
      const conditions = [
        inProject,
        "statusCategory != Done",
        label && `labels = ${quoted(label)}`,
        encloseQuery(query ?? ""),
      ];
      const site = await signedIn();
      return (await searchIssues(site, conditions)).map((issue) => itemOf(site, issue));
    },
  };
}

/** Asks once for what does not change during a run. A failure is not kept. */
function memoize<Value>(ask: () => Promise<Value>): () => Promise<Value> {
  let known: { value: Value } | undefined;
  return async () => {
    known ??= { value: await ask() };
    return known.value;
  };
}
