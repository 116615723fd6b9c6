import type { Place } from "../sources/places.js";

/** All that rendering a page may ask about the rest of the project. Each answer is plain data. */
export interface Lookups {
  /** See `Places`. */
  ofFile(path: string, label: string): Place | undefined;
  ofId(id: string, from: string): Place | undefined;
  /** The `id` that a name has in the page with this path. */
  anchor(page: string, name: string): string | undefined;
  /** Adds a picture of the repository to the site, and gives its path there. */
  image(path: string): Promise<string | undefined>;
  exists(path: string): Promise<boolean>;
}

type Question = [keyof Lookups, string, string];

/** What one page asked while it was rendered, and the answers as JSON. */
export interface LookupLog {
  answers: Map<string, [Question, string]>;
  /** The words that were no artifact's ID, which are nearly all that a page asks about. */
  unknownIds: Set<string>;
}

/** The same lookups, which also write each question and answer into `log`. */
export function withLog(lookups: Lookups, log: LookupLog): Lookups {
  function logged<T>(question: Question, answer: T): T {
    if (question[0] === "ofId" && !answer) log.unknownIds.add(question[1]);
    else log.answers.set(question.join("\0"), [question, JSON.stringify(answer ?? null)]);
    return answer;
  }
  return {
    ofFile: (path, label) => logged(["ofFile", path, label], lookups.ofFile(path, label)),
    ofId: (id, from) => logged(["ofId", id, from], lookups.ofId(id, from)),
    anchor: (page, name) => logged(["anchor", page, name], lookups.anchor(page, name)),
    image: async (path) => logged(["image", path, ""], await lookups.image(path)),
    exists: async (path) => logged(["exists", path, ""], await lookups.exists(path)),
  };
}

/** Whether the page that is made from `file` would get the same answers again. */
export async function answersHold(
  { answers, unknownIds }: LookupLog,
  file: string,
  lookups: Lookups,
): Promise<boolean> {
  for (const id of unknownIds) if (lookups.ofId(id, file)) return false;
  for (const [[name, first, second], answer] of answers.values()) {
    if (JSON.stringify((await lookups[name](first, second)) ?? null) !== answer) return false;
  }
  return true;
}
