import { refusal } from "../../src/base/lib/findings.js";
import type { Draft, Item, Tracker } from "../../src/trackers/tracker.js";
import { LostReply } from "../../src/trackers/transport/transport.js";

type Held = Item & Pick<Draft, "level" | "project"> & { parent?: string };

/** A tracker held in memory. Like the real ones it does not keep text as sent: it cuts titles and descriptions. */
export function memoryTracker(overrides: Partial<Tracker> = {}) {
  const items: Held[] = [];
  const faults = { lagging: false, loseReply: false, gone: new Set<string>(), failing: new Set<string>() };
  const writes: string[] = [];
  const held = (id: string) => (faults.gone.has(id) ? undefined : items.find((each) => each.id === id));
  const kept = ({ title, region }: Pick<Item, "title" | "region">) => ({
    title: title.slice(0, 60),
    region: region && { ...structuredClone(region), description: region.description.slice(0, 20) },
  });
  const tracker: Tracker = {
    place: "memory:shop",
    site: "memory",
    linkOut: async () => {},
    nearest: (state) => state,
    signIn: async () => "dev",
    verify: async () => [],
    read: async (id) => structuredClone(held(id)),
    find: async (marker) =>
      faults.lagging ? undefined : structuredClone(items.find((each) => each.marker === marker && held(each.id))),
    async create(draft) {
      if (faults.failing.has(draft.title)) throw refusal("tracker-failed", "The service said no.");
      const id = String(items.length + 1);
      items.push({ ...draft, ...kept(draft), id, name: `#${id}`, url: `memory:${id}`, state: "todo", text: "" });
      writes.push(`create ${id}`);
      if (!faults.loseReply) return structuredClone(held(id));
      faults.loseReply = false;
      throw new LostReply("The connection was closed.");
    },
    async attach(child, parent) {
      writes.push(`attach ${child.id}`);
      held(child.id).parent = parent.id;
    },
    async update(seen, changes) {
      const item = held(seen.id);
      const fields = ({ title, state, region }: Item) => JSON.stringify([title, state, region]);
      if (!item || fields(item) !== fields(seen)) return undefined;
      writes.push(`update ${item.id}`);
      Object.assign(item, kept({ ...item, ...changes }), { state: tracker.nearest(changes.state ?? item.state) });
      return structuredClone(item);
    },
    search: async () => structuredClone(items.filter(({ state }) => state === "todo" || state === "doing")),
    ...overrides,
  };
  const box = (key: string) => items.flatMap(({ region }) => region?.boxes ?? []).find((each) => each.key === key);
  return { tracker, items, faults, writes, box };
}
