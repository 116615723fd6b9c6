import type { Project } from "../../base/project/project.js";
import { slugOf } from "../../base/text/markdown/inline.js";
import { blocks, capitalize, dotted, link, section, table, text } from "../../base/text/markdown/write.js";
import { allCapabilities, type Capability } from "../../documents/capabilities/capabilities.js";
import { type History, requirementHistory } from "../../documents/capabilities/requirement-history.js";
import type { Contents, PagedIncrement } from "../contents.js";
import { CAPABILITY_INDEX, type Page, page } from "../page.js";
import { incrementLink } from "../text/phrases.js";
import { specText } from "../text/requirement.js";
import { purposeText } from "../text/spec.js";

type HistoryOf = (capability: string, name: string) => History<PagedIncrement>;

/** A page for each capability, and their index. A project with no capability has none of these. */
export async function capabilityPages(project: Project, contents: Contents): Promise<Page[]> {
  const capabilities = await allCapabilities(project);
  if (capabilities.length === 0) return [];
  const historyOf = await requirementHistory(project, contents.increments);
  // Some file systems take readme.md for the index.
  const taken = new Map([["readme", 1]]);
  const paged = capabilities.map((capability) => {
    const name = slugOf(capability.id) || "capability";
    const count = (taken.get(name) ?? 0) + 1;
    taken.set(name, count);
    return { capability, path: `capabilities/${name}${count > 1 ? `~${count}` : ""}.md` };
  });
  const rows = paged.map(({ capability: { title, status = "", requirements }, path }) => [
    link(text(title), CAPABILITY_INDEX, path),
    text(capitalize(status)),
    String(requirements.length),
  ]);
  return [
    page(CAPABILITY_INDEX, "Capabilities", table(["Capability", "Status", "Requirements"], rows)),
    ...paged.map(({ capability, path }) => capabilityPage(contents, capability, path, historyOf)),
  ];
}

function capabilityPage({ sourceLink }: Contents, capability: Capability, path: string, historyOf: HistoryOf): Page {
  const { id, title, alias = "", status = "", doc, requirements } = capability;
  const shown = requirements.map(({ name, at, end }) => {
    const { addedBy, changedBy } = historyOf(id, name);
    const origin = dotted(
      addedBy && `Added by ${incrementLink(path, addedBy)}`,
      changedBy.length > 0 && `Changed by ${changedBy.map((each) => incrementLink(path, each)).join(", ")}`,
    );
    return blocks(`### ${text(name)}`, origin, specText(doc, at + 1, end));
  });
  return page(
    path,
    title,
    dotted(alias, text(capitalize(status)), sourceLink("Spec", path, capability.path)),
    purposeText(doc, requirements[0]?.line),
    section(2, "Requirements", shown) || "It has no requirement yet.",
  );
}
