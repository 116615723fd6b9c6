import { serve } from "../../support/loopback.js";
import { organization, TOKEN } from "./fake.js";

const CATEGORIES = { todo: "Proposed", doing: "InProgress", done: "Completed", dropped: "Removed" };

export const field = (name, value) => ({ op: "add", path: `/fields/System.${name}`, value });

const typed = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** What a browser would show. */
const plain = (source = "") =>
  source
    .replace(/ ?<\/div>/g, "\n")
    .replace(/<[^>]*>|\u2060/g, "")
    .replace(/&(lt|gt|amp|nbsp);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&", nbsp: " " })[name]);

/** A fake Azure DevOps under one process: Agile, Scrum, CMMI or Basic. */
export async function start(process = "Agile") {
  const fake = organization(process);
  const server = await serve(fake.handle);
  const statesOf = ({ fields }) => fake.projects[fields["System.TeamProject"]].types[fields["System.WorkItemType"]];
  const nameOf = (item, state) =>
    Object.keys(statesOf(item)).find((name) => statesOf(item)[name] === CATEGORIES[state]) ?? nameOf(item, "done");
  const stateOf = (item) =>
    Object.keys(CATEGORIES).find((state) => CATEGORIES[state] === statesOf(item)[item.fields["System.State"]]);

  return {
    profile: { provider: "ado" as const, config: { organization: "acme", project: "Shop" } },
    env: { AZURE_DEVOPS_ORG_URL: `${server.url}/acme`, AZURE_DEVOPS_EXT_PAT: TOKEN },
    server,
    fake,
    writes: () =>
      server.requests.filter(({ method, url }) => method !== "GET" && !/(wiql|workitemsbatch)$/.test(url.pathname))
        .length,
    items: async () =>
      [...fake.items.values()].map((item) => ({
        id: String(item.id),
        title: item.fields["System.Title"],
        state: stateOf(item) ?? "doing",
        body: plain(item.fields["System.Description"]),
        parent: item.links.find(({ rel }) => rel.endsWith("Hierarchy-Reverse"))?.id.toString(),
      })),
    async edit(id, { title, state, tick, around }: { title?; state?; tick?; around? }) {
      const item = fake.held(id);
      let text = item.fields["System.Description"] ?? "";
      for (const mark of tick ? [" ", "x"] : [])
        text = text.replace(`>[${mark}] ${tick[0]}:`, `>[${tick[1] ? "x" : " "}] ${tick[0]}:`);
      if (around) text += `<div>${typed(around).replaceAll("\n", "<br>")}</div>`;
      fake.patched(item, [
        ...(title === undefined ? [] : [field("Title", title)]),
        ...(state ? [field("State", nameOf(item, state))] : []),
        ...(tick || around ? [field("Description", text.replaceAll(" </div>", "</div>"))] : []),
      ]);
    },
    async add({ title, label }: { title: string; label?: string }) {
      const story = Object.keys(fake.projects.Shop.types).at(-1);
      return String(fake.create("Shop", story, [field("Title", title), field("Tags", label ?? "")]).id);
    },
    remove: async (id) => fake.remove(id),
    close: server.close,
  };
}
