import { cached, compareText } from "../collections.js";
import type { GitObject, ObjectReader } from "../git/objects.js";
import { type Entry, emptySnapshot, nameOf, parentOf, type Snapshot } from "./snapshot.js";

type Tree = Map<string, Entry & { id: string }>;

function parseTree({ id, content }: GitObject): Tree {
  const idBytes = id.length / 2;
  const entries: (Entry & { id: string })[] = [];
  for (let at = 0; at < content.length; ) {
    const space = content.indexOf(32, at);
    const end = content.indexOf(0, space);
    const mode = content.toString("latin1", at, space);
    at = end + 1 + idBytes;
    entries.push({
      name: content.toString("utf8", space + 1, end),
      kind: mode.startsWith("100") ? "file" : mode.endsWith("40000") ? "folder" : "other",
      id: content.toString("hex", end + 1, at),
    });
  }
  return new Map(entries.sort((a, b) => compareText(a.name, b.name)).map((entry) => [entry.name, entry]));
}

/** The tree of a commit, or the empty tree where there is no commit. */
export function commitSnapshot(objects: ObjectReader, commit: string | undefined): Snapshot {
  if (commit === undefined) return emptySnapshot;
  const trees = new Map<string, Promise<Tree>>();

  async function idAt(path: string, kind: Entry["kind"]): Promise<string | undefined> {
    const entry = (await treeAt(parentOf(path))).get(nameOf(path));
    return entry?.kind === kind ? entry.id : undefined;
  }

  function treeAt(folder: string): Promise<Tree> {
    return cached(trees, folder, async () => {
      const id = folder === "" ? `${commit}^{tree}` : await idAt(folder, "folder");
      return id === undefined ? new Map() : parseTree(await objects.read(id));
    });
  }

  return {
    list: async (folder) => [...(await treeAt(folder)).values()],
    async read(path) {
      const id = await idAt(path, "file");
      return id === undefined ? undefined : (await objects.read(id)).content;
    },
  };
}
