import { BadQuery, compile } from "./wiql.js";

export const TOKEN = "ado-token-0123456789";
const PARENT = "System.LinkTypes.Hierarchy-Reverse";
const CHILD = "System.LinkTypes.Hierarchy-Forward";
const OPPOSITE = { [PARENT]: CHILD, [CHILD]: PARENT, "System.LinkTypes.Related": "System.LinkTypes.Related" };

const [P, I, C, R] = ["Proposed", "InProgress", "Completed", "Removed"];
const agile = { New: P, Active: I, Resolved: I, Closed: C, Removed: R };
const scrum = { New: P, "In Progress": I, Done: C, Removed: R };
const cmmi = { Proposed: P, Active: I, Resolved: I, Closed: C };
const basic = { "To Do": P, Doing: I, Done: C };

/** Each type's states, in order, with their categories. The last type is the story. */
const PROCESSES = {
  Agile: {
    Epic: agile,
    Feature: agile,
    Bug: { New: P, Active: I, Resolved: "Resolved", Closed: C },
    "User Story": agile,
  },
  Scrum: {
    Epic: scrum,
    Feature: scrum,
    "Product Backlog Item": { New: P, Approved: P, Committed: I, Done: C, Removed: R },
  },
  CMMI: { Epic: cmmi, Feature: cmmi, Requirement: { ...cmmi, Removed: R } },
  Basic: { Epic: basic, Issue: basic },
};

class Refusal {
  reply;
  constructor(status, message, typeKey = "VssServiceException") {
    this.reply = { status, body: { message, typeKey } };
  }
}
const refuse = (status, message, typeKey?): never => {
  throw new Refusal(status, message, typeKey);
};
const list = (value) => ({ count: value.length, value });
const tagsIn = (text) => (text ?? "").split(/[;,]/).flatMap((tag) => tag.trim() || []);

/** What the service does to text on its way in: comments and unknown tags go, and HTML is written its own way. */
function cleaned(text, format) {
  const kept = text.replace(/<!--.*?-->/gs, "").replace(/<(?!\/?(?:div|p|br|b|i|span|a|ul|li|img)\b)[^>]*>/g, "");
  return format === "markdown" ? kept : kept.replace(/(?<!>)<\/div>/g, " </div>").replaceAll("\u00a0", "&nbsp;");
}

/** An organization, `acme`, with three projects. Its state is open for tests to read and change. */
export function organization(process) {
  const project = (areas, teams) => ({ types: structuredClone(PROCESSES[process]), areas, teams });
  const projects = {
    Shop: project(["Frontend", "Platform", "Platform\\Back End"], {
      "Shop Team": "Shop",
      "Frontend Team": "Shop\\Frontend",
      Backend: "Shop\\Platform\\Back End",
      Idle: null,
    }),
    "Shop Mobile": project([], {}),
    Billing: project([], {}),
  };
  const items = new Map();
  const tags = new Set();
  const faults = {
    /** How a bad token is answered: 203, 401, or the URL to redirect to. */
    signIn: 203 as number | string,
    mayTag: true,
    /** How many of the next requests get 429. */
    throttle: 0,
    /** Sent with every success. */
    retryAfter: 0,
    staleStatus: 412,
    /** Searches see no item with a higher ID. */
    indexedTo: Number.POSITIVE_INFINITY,
    /** Each runs once, between a client's read and its patch. */
    beforePatch: [] as (() => unknown)[],
  };
  let lastId = 100;

  const named = (name) =>
    Object.keys(projects).find((each) => each.toLowerCase() === name.toLowerCase()) ??
    refuse(404, `TF200016: The following project does not exist: ${name}.`);
  const statesOf = (name, type) => projects[name].types[type] ?? refuse(404, `VS402323: No work item type ${type}.`);
  const held = (id) => items.get(Number(id)) ?? refuse(404, `TF401232: Work item ${id} does not exist.`);

  function shown(item, origin, withRelations) {
    const toItems = item.links.map(({ rel, id }) => ({ rel, url: `${origin}/acme/guid/_apis/wit/workItems/${id}` }));
    const relations = [...toItems, ...item.hyperlinks.map((url) => ({ rel: "Hyperlink", url }))];
    return {
      id: item.id,
      rev: item.rev,
      fields: Object.fromEntries(Object.entries(item.fields).filter(([, value]) => value !== "")),
      multilineFieldsFormat: item.fields["System.Description"] ? { "System.Description": item.format } : {},
      ...(withRelations && relations.length > 0 && { relations }),
    };
  }

  function link(item, { rel, url }) {
    if (rel === "Hyperlink") return void item.hyperlinks.push(url);
    const { id } = held(/\/_apis\/wit\/workItems\/(\d+)$/.exec(url)?.[1]);
    if (!OPPOSITE[rel]) refuse(400, `Unknown relation type ${rel}.`);
    if (item.links.some((each) => each.rel === rel && each.id === id)) refuse(400, "Relation already exists.");
    if (rel === PARENT && item.links.some((each) => each.rel === PARENT)) refuse(400, "TF201036: Only one parent.");
    item.links.push({ rel, id });
  }

  function validate({ fields }) {
    const name = fields["System.TeamProject"];
    const rule = (message) => refuse(400, message, "RuleValidationException");
    if (!fields["System.Title"]) rule("TF401320: Rule Error for field Title. Error code: Required.");
    if (fields["System.Title"].length > 255) rule("TF401324: The title is too long.");
    if (!statesOf(name, fields["System.WorkItemType"])[fields["System.State"]]) rule("The State is not supported.");
    const areas = [name, ...projects[name].areas.map((area) => `${name}\\${area}`)];
    if (!areas.includes(fields["System.AreaPath"])) rule("TF401347: Invalid tree name given for System.AreaPath.");
    if (!faults.mayTag && tagsIn(fields["System.Tags"]).some((tag) => !tags.has(tag)))
      refuse(403, "TF401289: The current user does not have permissions to create tags.");
  }

  /** All or nothing: the work is done on a copy. */
  function patched(before, operations) {
    const item = structuredClone(before);
    for (const { op, path, value } of operations) {
      const [, part, key] = path.split("/");
      if (op === "test") {
        if (item[part] !== value) refuse(faults.staleStatus, "VS403351: Test Operation for path /rev failed.");
      } else if (part === "relations" && op === "remove") item.links.splice(Number(key), 1);
      else if (part === "relations") link(item, value);
      else if (part === "multilineFieldsFormat") item.format = value.toLowerCase();
      else if (part !== "fields") refuse(400, `Unknown path ${path}.`);
      else if (key === "System.Tags")
        item.fields[key] = [...new Set([...tagsIn(op === "add" ? item.fields[key] : ""), ...tagsIn(value)])].join("; ");
      else item.fields[key] = key === "System.Description" ? cleaned(value, item.format) : value.trim();
    }
    validate(item);
    for (const tag of tagsIn(item.fields["System.Tags"])) tags.add(tag);
    // The far end of a link changes with no new revision.
    for (const { id } of before.links) held(id).links = held(id).links.filter((each) => each.id !== item.id);
    for (const { rel, id } of item.links) held(id).links.push({ rel: OPPOSITE[rel], id: item.id });
    item.rev++;
    items.set(item.id, item);
    return item;
  }

  function create(name, type, operations) {
    const [first] = Object.keys(statesOf(name, type));
    if (operations.some(({ path, value }) => path === "/fields/System.State" && value !== first))
      refuse(400, "The State is not supported.", "RuleValidationException");
    const id = ++lastId;
    const fields = {
      "System.Id": id,
      "System.TeamProject": name,
      "System.AreaPath": name,
      "System.WorkItemType": type,
      "System.State": first,
    };
    return patched({ id, rev: 0, fields, format: "html", links: [], hyperlinks: [] }, operations);
  }

  function remove(id) {
    items.delete(Number(id));
    for (const item of items.values()) item.links = item.links.filter((each) => each.id !== Number(id));
  }

  function search(query, parameters) {
    const test = compile(query, parameters.get("timePrecision") === "true");
    const found = [...items.values()].filter(({ id, fields }) => id <= faults.indexedTo && test(fields));
    const page = found.slice(0, Number(parameters.get("$top") ?? found.length));
    if (page.length > 20_000) refuse(400, "VS402337: The number of work items returned exceeds the size limit.");
    return { workItems: page.map(({ id }) => ({ id })) };
  }

  const areaTree = (name, paths, path = "") => ({
    name,
    children: paths
      .filter((each) => each.startsWith(path) && !each.slice(path.length).includes("\\"))
      .map((each) => areaTree(each.slice(path.length), paths, `${each}\\`)),
  });

  async function answer({ method, url, headers, body }) {
    const { origin, searchParams: parameters } = url;
    const version = parameters.get("api-version");
    const at = (pattern) =>
      new RegExp(`^${pattern.replace(" ", " /acme").replaceAll("*", "([^/]+)")}$`, "i")
        .exec(`${method} ${url.pathname}`)
        ?.slice(1)
        .map(decodeURIComponent);
    const patch = () =>
      headers["content-type"] === "application/json-patch+json" ? body : refuse(415, "The content type is not valid.");
    const routes = {
      "POST /*/_apis/wit/workitems/\\$*": (name, type) => shown(create(named(name), type, patch()), origin, true),
      "GET /_apis/wit/workitems/*": (id) => shown(held(id), origin, parameters.get("$expand") === "relations"),
      "PATCH /_apis/wit/workitems/*": async (id) => {
        await faults.beforePatch.shift()?.();
        return shown(patched(held(id), patch()), origin, true);
      },
      "POST /*/_apis/wit/workitems/*/comments": (_, id) => ({ id: ++held(id).rev }),
      "POST /*/_apis/wit/wiql": (name) => named(name) && search(body.query, parameters),
      "POST /_apis/wit/workitemsbatch": () => {
        if (body.ids.length > 200) refuse(400, "VS403474: You requested more than 200 work items.");
        const omitted = (id) => body.errorPolicy === "omit" && !items.has(id);
        return list(body.ids.map((id) => (omitted(id) ? null : shown(held(id), origin, false))));
      },
      "GET /*/_apis/wit/workitemtypecategories": (name) => {
        const types = Object.keys(projects[named(name)].types);
        const category = (type) => `Microsoft.${type === types.at(-1) ? "Requirement" : type}Category`;
        return list(types.map((type) => ({ referenceName: category(type), defaultWorkItemType: { name: type } })));
      },
      "GET /*/_apis/wit/workitemtypes/*/states": (name, type) => {
        if (/^[56]\.\d$/.test(version)) refuse(400, "The requested version is under preview.");
        return list(
          Object.entries(statesOf(named(name), type)).map(([state, category]) => ({ name: state, category })),
        );
      },
      "GET /*/_apis/wit/classificationnodes/areas": (name) => areaTree(named(name), projects[named(name)].areas),
      "GET /_apis/projects/*/teams": (name) => {
        const teams = Object.keys(projects[named(name)].teams).slice(Number(parameters.get("$skip")));
        return list(teams.slice(0, Number(parameters.get("$top") ?? 100)).map((team) => ({ name: team })));
      },
      "GET /*/*/_apis/work/teamsettings/teamfieldvalues": (name, team) => ({
        defaultValue: projects[named(name)].teams[team],
      }),
    };
    if (at("GET /_apis/connectionData")) {
      if (version && !version.includes("preview")) refuse(400, "The requested version is under preview.");
      return { authenticatedUser: { id: "1", providerDisplayName: "dev" } };
    }
    if (!version) refuse(400, "No api-version was supplied for the request.");
    for (const [pattern, run] of Object.entries(routes)) {
      const [first, second] = at(pattern) ?? [];
      if (at(pattern)) return run(first, second);
    }
    return refuse(404, `No route for ${method} ${url.pathname}.`);
  }

  async function handle(request) {
    if (![`Basic ${btoa(`:${TOKEN}`)}`, `Bearer ${TOKEN}`].includes(request.headers.authorization)) {
      if (typeof faults.signIn === "string") return { status: 302, headers: { location: faults.signIn } };
      return { status: faults.signIn, headers: { "content-type": "text/html" }, body: "<html>Sign in</html>" };
    }
    if (faults.throttle > 0) {
      faults.throttle--;
      return { status: 429, headers: { "retry-after": "2" }, body: { message: "TF400733: Request was blocked." } };
    }
    try {
      const headers = faults.retryAfter ? { "retry-after": String(faults.retryAfter) } : {};
      return { status: 200, headers, body: await answer(request) };
    } catch (failure) {
      if (failure instanceof BadQuery) return { status: 400, body: { message: failure.message } };
      if (failure instanceof Refusal) return failure.reply;
      throw failure;
    }
  }

  return { projects, items, faults, handle, held, create, patched, remove };
}
