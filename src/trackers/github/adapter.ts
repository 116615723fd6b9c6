import { isDeepStrictEqual } from "node:util";
import { refusal } from "../../base/lib/findings.js";
import type { Changes, Environment, Item, Profile, State, Tracker } from "../tracker.js";
import type { Timing } from "../transport/transport.js";
import { signIn, verify } from "./access.js";
import { type Api, apiOf } from "./api.js";
import { withChild, withParent, withRegion } from "./body.js";
import { asIssue, asIssues, fetchIssue, type Issue, itemOf, nameFrom, numberIn, patchIssue, stateOf } from "./issue.js";
import { markersIn, openIssues } from "./listing.js";

const TITLE_LIMIT = 256;

const STATES: Record<State, object> = {
  todo: { state: "open" },
  doing: { state: "open" },
  done: { state: "closed", state_reason: "completed" },
  dropped: { state: "closed", state_reason: "not_planned" },
};

const nearest = (state: State): State => (state === "doing" ? "todo" : state);

const fitTitle = (title: string): string =>
  title.length <= TITLE_LIMIT ? title : `${title.slice(0, TITLE_LIMIT - 1).replace(/\p{Cs}$/u, "")}…`;

async function read(api: Api, id: string): Promise<Item | undefined> {
  const issue = await fetchIssue(api, id);
  return issue && itemOf(api, issue, numberIn(id));
}

async function update(api: Api, seen: Item, changes: Changes): Promise<Item | undefined> {
  // GitHub has no precondition for this write, so the read just before it is the only guard.
  let issue = await fetchIssue(api, seen.id);
  if (!issue) return undefined;
  const now = itemOf(api, issue, seen.id);
  if (now.title !== seen.title || now.state !== seen.state || !isDeepStrictEqual(now.region, seen.region)) {
    return undefined;
  }

  const title = changes.title === undefined ? now.title : fitTitle(changes.title);
  const state = nearest(changes.state ?? now.state);
  const isNewRegion = changes.region && !isDeepStrictEqual(changes.region, now.region);
  const body = changes.region && isNewRegion ? withRegion(issue.body ?? "", changes.region, title) : issue.body;
  const fields = {
    ...(title !== now.title && { title }),
    ...(body !== issue.body && { body }),
    ...(state !== now.state && STATES[state]),
  };
  if (Object.keys(fields).length === 0) return now;

  issue = await patchIssue(api, issue, fields);
  if (state !== now.state && state !== "todo" && stateOf(issue) === now.state && issue.state === "closed") {
    // A new reason for closing may be ignored unless the state changes with it.
    issue = await patchIssue(api, await patchIssue(api, issue, STATES.todo), STATES[state]);
  }
  return itemOf(api, issue, seen.id);
}

/** False where it cannot be: on a host without sub-issues, under a full parent, or if the child has another. */
async function makeSubIssue({ send }: Api, child: Issue, parent: Issue): Promise<boolean> {
  const path = `${parent.url}/sub_issues`;
  const isChild = async (): Promise<boolean | undefined> => {
    // A parent has at most 100 children, so one page holds them.
    const reply = await send({ method: "GET", path, query: { per_page: "100" }, accept: [404] });
    return reply.status === 404 ? undefined : asIssues(reply.body).some(({ id }) => id === child.id);
  };
  const already = await isChild();
  if (already !== false) return already ?? false;
  const reply = await send({ method: "POST", path, body: { sub_issue_id: child.id }, accept: [404, 422] });
  // A request that was repeated after a lost reply is refused as a duplicate.
  return reply.status < 400 || (await isChild()) === true;
}

/** Goes by the item's URL, since it may lie in another profile's repository. */
async function requireIssue(api: Api, { name, url }: Item): Promise<Issue> {
  const [owner, repo, , number = ""] = new URL(url).pathname.split("/").slice(-4);
  const issue = await fetchIssue({ ...api, root: `/repos/${owner}/${repo}` }, number);
  if (!issue) throw refusal("tracker", `${name} is deleted or hidden in ${owner}/${repo}, so it cannot be linked.`);
  return issue;
}

async function linkOut(api: Api, parentItem: Item, reference: string): Promise<void> {
  const parent = await requireIssue(api, parentItem);
  const body = withChild(parent.body ?? "", reference, parent.title);
  if (body !== parent.body) await patchIssue(api, parent, { body });
}

async function attach(api: Api, childItem: Item, parentItem: Item): Promise<void> {
  const parent = await requireIssue(api, parentItem);
  const attached = await requireIssue(api, childItem);
  // A sub-issue in another repository may be refused, and is hidden from those who cannot read that repository.
  if (attached.repository_url !== parent.repository_url) await linkOut(api, parentItem, nameFrom(attached, parent));
  if (await makeSubIssue(api, attached, parent)) return;
  const child = await requireIssue(api, childItem);
  const body = withParent(child.body ?? "", nameFrom(parent, child), child.title);
  if (body !== child.body) await patchIssue(api, child, { body });
}

export function open(profile: Profile, env: Environment, timing?: Timing): Tracker {
  const api = apiOf(profile, env, timing);
  const markers = markersIn(api);
  return {
    place: `github:${api.name.toLowerCase()}`,
    site: "github",
    nearest,
    signIn: () => signIn(api),
    verify: () => verify(api),
    read: (id) => read(api, id),
    async find(marker, earliest) {
      const number = await markers.numberOf(marker, await earliest?.());
      return number === undefined ? undefined : read(api, String(number));
    },
    async create({ marker, title, region }) {
      const body = { title: fitTitle(title), body: withRegion("", region, title, marker) };
      markers.note(marker);
      const issue = asIssue((await api.send({ method: "POST", path: `${api.root}/issues`, body, once: true })).body);
      markers.note(marker, issue.number);
      return itemOf(api, issue);
    },
    attach: (child, parent) => attach(api, child, parent),
    linkOut: (parent, child) => linkOut(api, parent, `<${new URL(child.url).href}>`),
    update: (seen, changes) => update(api, seen, changes),
    search: async (filter) => (await openIssues(api, filter)).map((issue) => itemOf(api, issue)),
  };
}
