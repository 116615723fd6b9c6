import { serve } from "../../support/loopback.js";
import { createEmulator } from "../references/index.mjs";
import { faultOf } from "./schema.js";

const TOKEN = "ghp_loopback0token";
const ID_OFFSET = 7_000_000;
const ROOT = "/repos/acme/shop";

const answer = (status, message) => ({ status, body: { message } });

/** What a reader sees of the Markdown. */
const shown = (body) =>
  (body ?? "")
    .replace(/<!--.*?-->|\*\*|\\(.)|&#(\d+);/g, (_, escaped, code) =>
      code ? String.fromCodePoint(Number(code)) : (escaped ?? ""),
    )
    .replaceAll("\r\n", "\n");

/**
 * GitHub's emulator behind a proxy that adds what it lacks: a checked token, checked bodies, ids that are not
 * numbers, a pull request among the issues, sub-issues, deletion and transfer.
 * Variants: "enterprise" lies under /api/v3 and has no sub-issues; "actions" has a token that is nobody's.
 */
export async function start(variant?: string) {
  const hub = await createEmulator({
    service: "github",
    hostname: "127.0.0.1",
    port: 0,
    seed: {
      tokens: { [TOKEN]: { login: "acme", scopes: ["repo", "user"] } },
      github: { users: [{ login: "acme" }], repos: ["shop", "other"].map((name) => ({ owner: "acme", name })) },
    },
  });
  const prefix = variant === "enterprise" ? "/api/v3" : "";
  const parents = new Map<number, number>();
  const removed = new Set<number>();
  const moved = new Map<number, string>();
  const settings = { pageSize: 100, repository: {} };

  async function emulated(method, path, body?) {
    const response = await fetch(hub.url.replace("localhost", "127.0.0.1") + path, {
      method,
      headers: { authorization: `Bearer ${TOKEN}`, "content-type": "application/json" },
      body: JSON.stringify(body),
    });
    const ours = (text) => text.replace(/http:\/\/(?:localhost|127\.0\.0\.1):\d+(?=\/(?:repos|search)\/)/g, base);
    const link = response.headers.get("link");
    return {
      status: response.status,
      body: JSON.parse(ours(await response.text())),
      headers: link ? { link: ours(link) } : {},
    };
  }

  const stored = async (number) => (await emulated("GET", `${ROOT}/issues/${number}`)).body;
  const isHere = (issue) => issue.repository_url.endsWith(ROOT);
  const exists = (issue) => !isHere(issue) || !(removed.has(issue.number) || moved.has(issue.number));
  const withId = (issue) => ({ ...issue, id: issue.number + ID_OFFSET * (isHere(issue) ? 1 : 2) });

  async function subIssues(method, parent, body) {
    if (variant === "enterprise") return answer(404, "Not Found");
    const children = [...parents].filter(([, of]) => of === parent).map(([child]) => child);
    if (method === "GET") return { status: 200, body: (await Promise.all(children.map(stored))).map(withId) };
    const child = body.sub_issue_id - ID_OFFSET;
    if (!(await stored(child)).number) return answer(404, "Not Found");
    if (parents.has(child) || children.length >= 100) return answer(422, "Validation Failed");
    parents.set(child, parent);
    return { status: 201, body: withId(await stored(parent)) };
  }

  async function handle({ method, url, headers, body }) {
    if (headers.authorization !== `Bearer ${TOKEN}`) return answer(401, "Bad credentials");
    if (!url.pathname.startsWith(prefix)) return answer(404, "Not Found");
    const path = url.pathname.slice(prefix.length);
    const fault = method === "GET" ? undefined : faultOf(method, path, body);
    if (fault) throw new Error(fault);
    if (path === "/user" && variant === "actions") return answer(403, "Resource not accessible by integration");

    const [, digits, rest] = /^\/repos\/acme\/shop\/issues\/(\d+)(.*)/.exec(path) ?? [];
    const number = Number(digits);
    if (removed.has(number)) return answer(410, "This issue was deleted");
    if (moved.has(number)) return { status: 301, headers: { location: moved.get(number) + rest } };
    if (rest === "/sub_issues") return subIssues(method, number, body);
    if (digits && body?.state && body.state === (await stored(number)).state)
      body = { ...body, state: undefined, state_reason: undefined };

    const query = new URLSearchParams(url.search);
    if (query.has("per_page")) query.set("per_page", `${Math.min(settings.pageSize, Number(query.get("per_page")))}`);
    const reply = await emulated(method, `${path}?${query}`, body);
    if (reply.status >= 400) return reply;
    if (path === ROOT) return { ...reply, body: { ...reply.body, ...settings.repository } };
    if (reply.body.items)
      return { ...reply, body: { ...reply.body, items: reply.body.items.filter(exists).map(withId) } };
    if (!Array.isArray(reply.body)) return reply.body.number ? { ...reply, body: withId(reply.body) } : reply;
    const issues = reply.body.filter(exists).map(withId);
    // The pull request has an issue's labels and marker, and a number that would win.
    return {
      ...reply,
      body: [...issues.slice(0, 1).map((issue) => ({ ...issue, number: 0, pull_request: {} })), ...issues],
    };
  }

  const server = await serve(handle);
  const base = server.url + prefix;

  async function all() {
    const issues = [];
    for (let page = 1; ; page++) {
      const { body } = await emulated("GET", `${ROOT}/issues?state=all&per_page=100&page=${page}`);
      issues.push(...body);
      if (body.length < 100) return issues.filter(exists).sort((a, b) => a.number - b.number);
    }
  }

  const patch = (id, fields) => emulated("PATCH", `${ROOT}/issues/${id}`, fields);

  return {
    profile: { provider: "github" as const, config: { owner: "acme", repo: "shop" } },
    env: { GITHUB_API_URL: base, [prefix ? "GH_ENTERPRISE_TOKEN" : "GITHUB_TOKEN"]: TOKEN },
    server,
    settings,
    stored,
    patch,
    writes: () => server.requests.filter(({ method }) => method !== "GET").length,
    items: async () =>
      (await all()).map(({ number, title, state, state_reason, body }) => ({
        id: String(number),
        title,
        state: state === "open" ? "todo" : state_reason === "not_planned" ? "dropped" : "done",
        body: shown(body),
        parent: parents.get(number)?.toString() ?? /^Part of #(\d+)/m.exec(body ?? "")?.[1],
      })),
    async edit(id, { title, state, tick, around }: { title?; state?; tick?; around? }) {
      let body = (await stored(id)).body ?? "";
      if (tick) {
        const isBox = (line) => /^- \[[ x]\] /.test(line) && `${shown(line).slice(6)} `.startsWith(`${tick[0]} `);
        const lines = body.split(/\r?\n/);
        if (!lines.some(isBox)) throw new Error(`#${id} has no box ${tick[0]}`);
        body = lines.map((line) => (isBox(line) ? `- [${tick[1] ? "x" : " "}]${line.slice(5)}` : line)).join("\n");
      }
      if (around) body += `\n\n${around}`;
      // The web editor saves with CRLF.
      await patch(id, { title, ...((tick || around) && { body: body.replace(/\r?\n/g, "\r\n") }) });
      if (state) await patch(id, { state: "open" });
      const reason = { done: "completed", dropped: "not_planned" }[state];
      if (reason) await patch(id, { state: "closed", state_reason: reason });
    },
    async add({ title, label, repo = "shop" }: { title; label?; repo? }) {
      const labels = label ? [label] : [];
      return String((await emulated("POST", `/repos/acme/${repo}/issues`, { title, labels })).body.number);
    },
    remove: async (id) => void removed.add(Number(id)),
    async transfer(id) {
      const { title, body } = await stored(id);
      moved.set(Number(id), (await emulated("POST", "/repos/acme/other/issues", { title, body })).body.url);
    },
    close: async () => void (await Promise.all([server.close(), hub.close()])),
  };
}
