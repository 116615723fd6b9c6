import { lookUp } from "../../base/project/ids.js";

/** Finds an element or document by its ID, in any case. */
export const lookUpIntent = <T>(kind: string, typed: string, among: Iterable<T>, idOf: (item: T) => string): T =>
  lookUp({
    kind,
    typed,
    among: [...among],
    tests: [(item) => idOf(item) === typed, (item) => idOf(item).toLowerCase() === typed.toLowerCase()],
    nameOf: idOf,
    listWith: "sw intent status",
  });

export const findDocument = <T extends { id: string }>(kind: string, typed: string, among: Map<string, T>): T =>
  lookUpIntent(kind, typed, among.values(), ({ id }) => id);
