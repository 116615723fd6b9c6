import { serve } from "../../support/loopback.js";
import { EPIC_LINK, fakeJira } from "./fake.js";
import { STATES, stateOf } from "./workflow.js";

const TOKEN = "jira-test-token";

const paragraph = (text) => ({ type: "paragraph", content: [{ type: "text", text }] });
const descendants = (node) => [node, ...(node.content ?? []).flatMap(descendants)];

function plainAdf(node) {
  if (node.type === "hardBreak") return "\n";
  const inner = node.text ?? (node.content ?? []).map(plainAdf).join("");
  if (node.type === "taskItem") return `[${node.attrs.state === "DONE" ? "x" : " "}] ${inner}\n`;
  return node.type === "paragraph" ? `${inner}\n\n` : inner;
}

const plainWiki = (text) =>
  text
    .replaceAll("\r\n", "\n")
    .replace(/^\* \(([/x])\)/gm, (_, icon) => (icon === "/" ? "[x]" : "[ ]"))
    .replace(/\\(.)|&#(\d+);/g, (_, character, code) => character ?? String.fromCharCode(code));

function tickAdf(description, key, ticked) {
  const item = descendants(description).find(
    (node) => node.type === "taskItem" && plainAdf(node).startsWith(`${key}:`, 4),
  );
  if (!item) throw new Error(`No box ${key}.`);
  item.attrs.state = ticked ? "DONE" : "TODO";
  return description;
}

function tickWiki(description, key, ticked) {
  const lines = description.split("\n");
  const at = lines.findIndex((line) => line.startsWith("* (") && plainWiki(line).startsWith(`${key}:`, 4));
  if (at < 0) throw new Error(`No box ${key}.`);
  return lines.with(at, `* (${ticked ? "/" : "x"})${lines[at].slice(5)}`).join("\n");
}

export async function start(variant: "cloud" | "dc" = "cloud") {
  const cloud = variant === "cloud";
  const jira = fakeJira(cloud, cloud ? `Basic ${btoa(`dev@example.com:${TOKEN}`)}` : `Bearer ${TOKEN}`);
  const server = await serve(jira.handle);
  return {
    profile: { provider: "jira", config: { projectKey: "SHOP" } },
    env: cloud
      ? { JIRA_URL: server.url, JIRA_EMAIL: "dev@example.com", JIRA_API_TOKEN: TOKEN }
      : { JIRA_URL: `${server.url}/jira/`, JIRA_PERSONAL_TOKEN: TOKEN },
    server,
    jira,
    writes: () => jira.writes,
    items: async () =>
      [...jira.issues.values()].map(({ id, fields }) => ({
        id,
        title: fields.summary,
        state: stateOf(fields),
        body: fields.description ? (cloud ? plainAdf : plainWiki)(fields.description) : "",
        parent: fields.parent?.id ?? jira.issue(fields[EPIC_LINK])?.id,
      })),
    async edit(id, { title, state, tick, around }) {
      const { fields } = jira.issue(id);
      if (title !== undefined) fields.summary = title;
      if (state) Object.assign(fields, STATES[state]);
      if (tick) fields.description = (cloud ? tickAdf : tickWiki)(fields.description, ...tick);
      if (!around) return;
      fields.description = cloud
        ? { type: "doc", version: 1, content: [...(fields.description?.content ?? []), paragraph(around)] }
        : [fields.description, around].filter(Boolean).join("\r\n\r\n");
    },
    add: async ({ title, label }) => jira.add({ summary: title, labels: label ? [label] : [] }).id,
    remove: async (id) => void jira.issues.delete(id),
    close: server.close,
  };
}
