import { isDeepStrictEqual } from "node:util";
import { refusal } from "../../base/lib/findings.js";
import type { Changes, Draft, Environment, Item, Profile, State, Tracker } from "../tracker.js";
import type { Reply, Timing } from "../transport/transport.js";
import { clientFor, explain, signInFailed, workItemApiPath } from "./client.js";
import { withRegion } from "./description.js";
import { html } from "./markup.js";
import { placementOf } from "./placement.js";
import { processesOf } from "./process.js";
import { sameName, settingsOf } from "./settings.js";
import { conditionOf, quoted, select } from "./wiql.js";
import { fitTitle, itemOf, markupOf, type Operation, set, tagFor, tagsOf, type WorkItem } from "./work-item.js";

const JSON_PATCH = { "Content-Type": "application/json-patch+json" };
const PARENT = "System.LinkTypes.Hierarchy-Reverse";
const CHILD = "System.LinkTypes.Hierarchy-Forward";
const RELATED = "System.LinkTypes.Related";
const ATTEMPTS = 5;

const isStale = ({ status, body }: Reply): boolean =>
  status === 409 || status === 412 || (explain(body)?.includes("TF26071") ?? false);

const FIELDS = ["title", "state", "region"] as const;

export function open(profile: Profile, env: Environment, timing?: Timing): Tracker {
  const settings = settingsOf(profile, env);
  const client = clientFor(settings, env, timing);
  const { base, send, refused } = client;
  const processes = processesOf(client);
  const placement = placementOf(settings, client, processes);
  let canDrop = true;
  let canTag = true;

  /** `nearest` is synchronous, so what it needs is loaded at sign-in and before any item is returned. */
  async function loadStates(): Promise<void> {
    for (const project of settings.projects) if (!(await processes.canDrop(project))) canDrop = false;
  }
  const nearest = (state: State): State => (state === "dropped" && !canDrop ? "done" : state);

  async function toItem(item: WorkItem): Promise<Item> {
    await loadStates();
    return itemOf(item, base, processes);
  }

  /** No project is named, so that an item is still found after a move. */
  async function load(idOrName: string): Promise<WorkItem | undefined> {
    const id = /^(?:(?:AB)?#)?(\d{1,10})$/i.exec(idOrName)?.[1];
    if (!id) return undefined;
    const path = `/_apis/wit/workitems/${id}`;
    const reply = await send({ method: "GET", path, query: { $expand: "relations" }, accept: [404] });
    return reply.status === 404 ? undefined : (reply.body as WorkItem);
  }

  /** Patches the very revision that `plan` saw, and starts again if somebody wrote in between. */
  async function revise(
    { id, name }: Item,
    plan: (item: WorkItem) => Promise<Operation[] | undefined>,
  ): Promise<WorkItem | undefined> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const item = await load(id);
      const operations = item && (await plan(item));
      if (!item || !operations) return undefined;
      if (operations.length === 0) return item;
      const body = [{ op: "test", path: "/rev", value: item.rev }, ...operations];
      const path = `/_apis/wit/workitems/${item.id}`;
      const reply = await send({ method: "PATCH", path, headers: JSON_PATCH, body, accept: [400, 404, 409, 412] });
      if (reply.status < 300) return reply.body as WorkItem;
      if (reply.status === 404) return undefined;
      if (!isStale(reply)) throw refused(`change ${name}`, reply);
    }
    throw refusal("tracker-failed", `${name} changed each time that it was about to be written.`, {
      fix: "Try again when nobody is editing it.",
    });
  }

  async function patchFor(item: WorkItem, now: Item, { title, state, region }: Changes): Promise<Operation[]> {
    const { "System.TeamProject": project, "System.WorkItemType": type, "System.Description": source } = item.fields;
    const operations: Operation[] = [];
    if (title !== undefined && fitTitle(title) !== now.title) operations.push(set("System.Title", fitTitle(title)));
    // Several states share a meaning, and an item that is Resolved must not fall back to Active.
    if (state && state !== now.state && nearest(state) !== now.state)
      operations.push(set("System.State", await processes.nameFor(project, type, nearest(state))));
    if (region && !isDeepStrictEqual(region, now.region))
      operations.push(set("System.Description", withRegion(source ?? "", markupOf(item), region, now.marker)));
    return operations;
  }

  async function create(draft: Draft): Promise<Item> {
    const project = placement.homeOf(draft.project);
    const type = await processes.typeFor(project, draft.level);
    const area = await placement.areaOf(draft);
    // Nothing may be left to ask afterwards, when a failure would hide that the item exists.
    await loadStates();
    const body = [
      set("System.Title", fitTitle(draft.title)),
      set("System.Description", withRegion("", html, draft.region, draft.marker)),
      ...(area ? [set("System.AreaPath", area)] : []),
      ...(canTag ? [set("System.Tags", tagFor(draft.marker))] : []),
    ];
    const path = `${workItemApiPath(project)}/workitems/$${encodeURIComponent(type)}`;
    const reply = await send({ method: "POST", path, headers: JSON_PATCH, body, once: true, accept: [403] });
    if (reply.status !== 403) return toItem(reply.body as WorkItem);
    if (!canTag || !explain(reply.body)?.includes("TF401289")) throw refused(`create an item in "${project}"`, reply);
    // The account may not make tags. Nothing was created, and the description carries the marker too.
    canTag = false;
    return create(draft);
  }

  /** Only epics and features are opened, so that a story's tasks do not become stories. */
  async function storiesBelow({ id, holdsStories }: Item): Promise<Item[]> {
    const parent = holdsStories ? await load(id) : undefined;
    const children = (parent?.relations ?? []).filter(({ rel }) => rel === CHILD);
    const stories: Item[] = [];
    for (const childId of children.map(({ url }) => Number(url.split("/").at(-1))).sort((a, b) => a - b)) {
      const child = await load(String(childId));
      const item = child && (await toItem(child));
      if (item?.state === "todo" || item?.state === "doing") stories.push(item, ...(await storiesBelow(item)));
    }
    return stories;
  }

  return {
    place: `ado:${settings.organization}/${settings.primary}`.toLowerCase(),
    nearest,
    site: `ado:${settings.organization}`.toLowerCase(),
    homeOf: placement.homeOf,
    checkRoute: settings.strategy && placement.checkRoute,
    destinationOf: async (route) => (await placement.areaOf(route)) ?? placement.homeOf(route.project),
    childrenOf: storiesBelow,
    verify: placement.verify,
    create,
    async signIn() {
      const query = { "api-version": `${settings.apiVersion.split("-")[0]}-preview` };
      const { body } = await send({ method: "GET", path: "/_apis/connectionData", query });
      const user = (body as { authenticatedUser?: { providerDisplayName?: string } } | undefined)?.authenticatedUser;
      // An organization with a public project lets a bad token in as nobody.
      if (!user?.providerDisplayName || user.providerDisplayName === "Anonymous") throw signInFailed();
      await loadStates();
      return user.providerDisplayName;
    },
    async read(id) {
      const item = await load(id);
      return item && toItem(item);
    },
    async find(marker) {
      const tagged = `[System.Tags] CONTAINS ${quoted(tagFor(marker))}`;
      const written = `[System.Description] CONTAINS WORDS ${quoted(marker)}`;
      // Both match more than was asked. The oldest is ours: a copy that a person made carries the marker too.
      for (const found of await select(client, settings, [`${tagged} OR ${written}`])) {
        const item = await toItem(found);
        if (item.marker === marker) return item;
      }
      return undefined;
    },
    async attach(child, parent) {
      const target = await load(parent.id);
      if (!target) throw refusal("tracker-failed", `${parent.name} is gone, so ${child.name} cannot be put under it.`);
      await revise(child, async ({ fields, relations = [] }) => {
        const end = `/workitems/${target.id}`;
        if (relations.some(({ rel, url }) => [PARENT, RELATED].includes(rel) && url.toLowerCase().endsWith(end)))
          return [];
        // Boards show a hierarchy only within a project, and a parent that a person chose stays.
        const together = sameName(fields["System.TeamProject"], target.fields["System.TeamProject"]);
        const rel = together && !relations.some((each) => each.rel === PARENT) ? PARENT : RELATED;
        return [{ op: "add", path: "/relations/-", value: { rel, url: `${base}/_apis/wit/workItems/${target.id}` } }];
      });
    },
    async linkOut(parent, child) {
      const value = { rel: "Hyperlink", url: child.url };
      await revise(parent, async ({ relations = [] }) =>
        relations.some(({ url }) => url === child.url) ? [] : [{ op: "add", path: "/relations/-", value }],
      );
    },
    async update(seen, changes) {
      let sent = false;
      const item = await revise(seen, async (current) => {
        const now = await toItem(current);
        const operations = await patchFor(current, now, changes);
        // A patch that is sent again after a lost reply fails its own test, though it went through.
        const ours = sent && operations.length === 0 ? changes : {};
        sent = true;
        const moved = FIELDS.some((field) => ours[field] === undefined && !isDeepStrictEqual(now[field], seen[field]));
        return moved ? undefined : operations;
      });
      return item && toItem(item);
    },
    async search({ label, query }) {
      const conditions = [
        ...(label === undefined ? [] : [`[System.Tags] CONTAINS ${quoted(label)}`]),
        ...(query === undefined ? [] : [conditionOf(query)]),
      ];
      const items: Item[] = [];
      for (const found of await select(client, settings, conditions)) {
        if (label !== undefined && !tagsOf(found).includes(label.trim().toLowerCase())) continue;
        const item = await toItem(found);
        if (item.state === "todo" || item.state === "doing") items.push(item);
      }
      return items;
    },
  };
}
