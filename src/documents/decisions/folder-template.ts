import { collect, unique } from "../../base/lib/collections.js";
import { type Document, readDocument } from "../../base/project/documents.js";
import type { Project } from "../../base/project/project.js";
import { childOf, isWithin, parentOf } from "../../base/snapshot/snapshot.js";
import { decisionFolderOf } from "./names.js";
import { isTemplateName } from "./read/file-name.js";
import { type Markup, markupOf, RECORD_EXTENSION } from "./read/markup.js";

/**
 * The team's own template for the records of a folder. It lies among them, in `templates/` or in a folder above; just
 * above the decision folder it has to say "adr" or "decision". Of several, the shortest name is the everyday one.
 */
export async function findFolderTemplate(
  project: Project,
  topic: string,
  markup?: Markup,
): Promise<Document | undefined> {
  const root = decisionFolderOf(project, childOf(topic, "x")) ?? topic;
  const folders = [topic];
  while (folders.at(-1) !== root && folders.at(-1) !== "") folders.push(parentOf(folders.at(-1) ?? ""));
  const searched = unique([...folders, parentOf(root)].flatMap((folder) => [folder, childOf(folder, "templates")]));
  const found = await collect(searched, async (folder) => {
    const isOwn = root !== "" && isWithin(root, folder);
    return (await project.files.list(folder))
      .filter(({ name, kind }) => kind === "file" && RECORD_EXTENSION.test(name) && isTemplateName(name))
      .filter(({ name }) => (isOwn || /adr|decision/i.test(name)) && (!markup || markupOf(name) === markup))
      .map(({ name }) => childOf(folder, name))
      .sort((a, b) => a.length - b.length);
  });
  for (const path of found.flat()) {
    const document = await readDocument(project.files, path);
    // `adr.md` is as often an introduction as a template, so its title decides.
    if (document && (!/(?:^|\/)adr\.\w+$/i.test(path) || /^[#=] .*(?:XXX|NNN|title)/im.test(document.text)))
      return document;
  }
  return undefined;
}
