import { reference } from "../references/index.mjs";
import { compile } from "./jql.js";
import { RESOLUTIONS, STATES, workflow } from "./workflow.js";

export const EPIC_LINK = "customfield_10100";
export const EPIC_NAME = "customfield_10101";
const PAGE = 2;

let validate = null;
/** What Atlassian's schema has against a document, if anything. */
export function adfFault(document) {
  if (!validate) {
    const Ajv = reference("ajv-draft-04");
    const schema = reference("./node_modules/@atlaskit/adf-schema/dist/json-schema/v1/full.json");
    validate = new Ajv({ strict: false, code: { optimize: false } }).compile(schema);
  }
  return validate(document) ? undefined : `INVALID_INPUT ${JSON.stringify(validate.errors[0])}`;
}

/** Jira gives task items IDs of its own, and drops an empty list of children. */
const normalised = ({ content, ...node }) => ({
  ...node,
  ...(node.type === "taskItem" && { attrs: { ...node.attrs, localId: crypto.randomUUID() } }),
  ...((content?.length || node.type === "doc") && { content: content.map(normalised) }),
});

const ok = (body) => ({ status: 200, body });
const refuse = (status, message) => ({ status, body: { errorMessages: [message], errors: {} } });
const refuseFields = (errors) => ({ status: 400, body: { errorMessages: [], errors } });

/** A Jira with two projects, SHOP and API. Tests may change anything on the object that is returned. */
export function fakeJira(cloud, authorization) {
  const custom = (fieldId, name, kind) => ({ fieldId, name, schema: { custom: `com.pyxis.greenhopper.jira:${kind}` } });
  const epicLink = custom(EPIC_LINK, "Epic Link", "gh-epic-link");
  const epicName = { ...custom(EPIC_NAME, "Epic Name", "gh-epic-label"), required: true };
  const type = (id, name, level) => ({
    id,
    name,
    subtask: level < 0,
    ...(cloud && { hierarchyLevel: level }),
    screen: [
      ...["project", "issuetype", "summary"].map((name) => ({ fieldId: name, name, required: true })),
      ...["description", "labels", ...(cloud ? ["parent"] : [])].map((name) => ({ fieldId: name, name })),
      ...(cloud ? [] : [level === 1 ? epicName : epicLink]),
    ],
  });
  const jira = {
    issues: new Map(),
    types: [type("7", "Sub-task", -1), type("8", "Bug", 0), type("9", "Story", 0), type("10", "Epic", 1)],
    workflow: workflow(),
    /** While set, searches see these issues and not the present ones. */
    staleIndex: undefined,
    /** May answer a request in Jira's place. */
    intercept: undefined,
    writes: 0,
    /** Links to other sites, by issue and global ID. */
    remoteLinks: new Map(),
    add,
    issue: (id) => jira.issues.get(id) ?? [...jira.issues.values()].find((issue) => issue.keys.includes(id)),
    handle,
  };
  let count = 0;

  function add(fields, project = "SHOP") {
    const [id, key] = [String(10_000 + ++count), `${project}-${count}`];
    const { screen: _, ...issuetype } = jira.types.find(({ id }) => id === (fields.issuetype?.id ?? "8"));
    const blank = { description: null, labels: [], issuelinks: [], updated: "2026-01-05T10:44:51.887-0800" };
    jira.issues.set(id, { id, key, keys: [key], fields: { ...blank, ...STATES.todo, ...fields, issuetype } });
    return jira.issues.get(id);
  }

  const shown = ({ id, key, fields }, names) =>
    names ? { id, key, fields: Object.fromEntries(names.map((name) => [name, fields[name]])) } : { id };

  const isEpic = (issue) => issue?.fields.issuetype.id === "10";

  function faultOf(name, value, typeId) {
    if (!jira.types.find(({ id }) => id === typeId).screen.some(({ fieldId }) => fieldId === name)) {
      return `Field '${name}' cannot be set. It is not on the appropriate screen, or unknown.`;
    }
    if (name === "project" && !["SHOP", "API"].includes(value.key)) return "valid project is required";
    if (name === "summary" && !/^[^\n]{1,254}$/.test(value)) return "Summary must be one line of under 255 characters.";
    if (name === "labels" && value.some((label) => !/^\S{1,255}$/.test(label))) return "The label is invalid.";
    if ((name === "parent" || name === EPIC_LINK) && (typeId === "10" || !isEpic(jira.issue(value.key ?? value)))) {
      return "Given parent work item does not belong to appropriate hierarchy.";
    }
    if (name !== "description") return undefined;
    if (!cloud && typeof value !== "string") return "Operation value must be a string";
    if ((cloud ? JSON.stringify(value) : value).length > 32_767) return "CONTENT_LIMIT_EXCEEDED";
    return cloud ? adfFault(value) : undefined;
  }

  function save(fields, typeId, keep) {
    const faults = Object.entries(fields).map(([name, value]) => [name, faultOf(name, value, typeId)]);
    if (faults.some(([, fault]) => fault)) return refuseFields(Object.fromEntries(faults));
    const { description, parent } = fields;
    return keep({
      ...fields,
      ...(description && { description: cloud ? normalised(description) : description.replace(/\r?\n/g, "\r\n") }),
      ...(parent && { parent: { id: jira.issue(parent.key).id, key: parent.key } }),
    });
  }

  function create({ fields }) {
    const type = jira.types.find(({ id }) => id === fields.issuetype?.id);
    if (!type) return refuseFields({ issuetype: "valid issue type is required" });
    const absent = type.screen.find((field) => field.required && !field.hasDefaultValue && !fields[field.fieldId]);
    if (absent) return refuseFields({ [absent.fieldId]: `${absent.name} is required.` });
    return save(fields, type.id, (kept) => {
      const { id, key } = add(kept, fields.project.key);
      return { status: 201, body: { id, key } };
    });
  }

  function transition(issue, { transition, fields = {} }) {
    const step = jira.workflow[issue.fields.status.name].find(({ id }) => id === transition.id);
    if (!step) return refuse(400, `Transition id '${transition.id}' is not valid for this issue.`);
    const absent = Object.keys(step.fields).find((name) => step.fields[name].required && !fields[name]);
    const extra = Object.keys(fields).find((name) => !step.fields[name]);
    if (absent || extra) return refuseFields({ [absent ?? extra]: absent ? "It is required." : "It cannot be set." });
    issue.fields.status = step.to;
    issue.fields.resolution = RESOLUTIONS.find(({ id }) => id === fields.resolution?.id) ?? null;
    return { status: 204 };
  }

  function link({ type, inwardIssue, outwardIssue }) {
    const [from, to] = [jira.issue(inwardIssue.key), jira.issue(outwardIssue.key)];
    if (type.name !== "Relates" || !from || !to) return refuse(404, "No such link type or issue.");
    if (from.fields.issuelinks.some((held) => held.outwardIssue?.id === to.id)) return { status: 201 };
    from.fields.issuelinks.push({ outwardIssue: { id: to.id } });
    to.fields.issuelinks.push({ inwardIssue: { id: from.id } });
    return { status: 201 };
  }

  function search({ jql, fields, startAt = 0, nextPageToken }) {
    let found = [];
    try {
      found = (jira.staleIndex ?? [...jira.issues.values()]).filter(compile(jql));
    } catch (failure) {
      return refuse(400, failure.message);
    }
    const from = cloud ? Number(nextPageToken?.slice(5) ?? 0) : startAt;
    const issues = found.slice(from, from + PAGE).map((issue) => shown(issue, fields));
    const isLast = from + PAGE >= found.length;
    if (!cloud) return ok({ issues, startAt, total: found.length });
    return ok({ issues, isLast, nextPageToken: isLast ? null : `page-${from + PAGE}` });
  }

  function page(url, name, all) {
    const startAt = Number(url.searchParams.get("startAt") ?? 0);
    return ok({ [cloud ? name : "values"]: all.slice(startAt, startAt + 3), startAt, total: all.length });
  }

  function onIssue({ method, url, body }, id, transitions) {
    const issue = jira.issue(id);
    if (!issue) return refuse(404, "Issue does not exist or you do not have permission to see it.");
    if (transitions && method === "POST") return transition(issue, body);
    if (transitions) {
      const expanded = url.searchParams.get("expand") === "transitions.fields";
      const steps = jira.workflow[issue.fields.status.name];
      return ok({ transitions: steps.map((step) => (expanded ? step : { ...step, fields: undefined })) });
    }
    if (method === "GET")
      return ok(shown(issue, url.searchParams.get("fields")?.split(",") ?? Object.keys(issue.fields)));
    if (method !== "PUT") return refuse(405, "Method not allowed.");
    return save(body.fields, issue.fields.issuetype.id, (kept) => {
      Object.assign(issue.fields, kept);
      return { status: 204 };
    });
  }

  function handle(request) {
    const { method, url, headers, body } = request;
    const [, version, path = ""] = /^(?:\/jira)?\/rest\/api\/([23])(\/.*)$/.exec(url.pathname) ?? [];
    const searching = path.startsWith("/search");
    if (method !== "GET" && !searching) jira.writes++;
    const intercepted = jira.intercept?.(request);
    if (intercepted) return intercepted;
    if (!version || (version === "3" && !cloud)) return refuse(404, "Not found.");
    if (headers.authorization !== authorization) {
      const anonymous = searching ? ok({ issues: [], total: 0 }) : { status: path === "/myself" ? 401 : 404 };
      return { ...anonymous, headers: { "x-seraph-loginreason": "AUTHENTICATED_FAILED" } };
    }
    if (path === "/myself") return ok({ displayName: "dev", timeZone: "America/Los_Angeles" });
    if (path === "/serverInfo") return ok({ deploymentType: cloud ? "Cloud" : "Server" });
    if (path === "/search") return cloud ? refuse(410, "The requested API has been removed.") : search(body);
    if (path === "/search/jql" && cloud) return search(body);
    if (path === "/field") return ok([epicName, epicLink].map((field) => ({ ...field, id: field.fieldId })));
    if (path === "/issueLinkType") return ok({ issueLinkTypes: [{ name: "Blocks" }, { name: "Relates" }] });
    if (path === "/issueLink") return link(body);
    if (cloud && version === "2") return refuse(400, "This fake speaks only version 3 for Cloud's issues.");
    if (path === "/issue" && method === "POST") return create(body);
    const [meta, typeId] = /^\/issue\/createmeta\/(?:SHOP|API)\/issuetypes(?:\/(\d+))?$/.exec(path) ?? [];
    if (typeId) return page(url, "fields", jira.types.find(({ id }) => id === typeId).screen);
    if (meta)
      return page(
        url,
        "issueTypes",
        jira.types.map(({ screen: _, ...type }) => type),
      );
    const [, linked] = /^\/issue\/(\d+)\/remotelink$/.exec(path) ?? [];
    if (linked) return ok({ id: jira.remoteLinks.set(`${linked} ${body.globalId}`, body.object).size });
    const [, id, transitions] = /^\/issue\/([\w-]+)(\/transitions)?$/.exec(path) ?? [];
    return id ? onIssue(request, id, transitions) : refuse(404, "Not found.");
  }

  return jira;
}
