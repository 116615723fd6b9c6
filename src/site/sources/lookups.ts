import type { Place } from "./places.js";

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

export interface Notes {
  answers: [Question, string][];
  /** The words that were no artifact's ID, which are nearly all that a page asks about. */
  unknown: string[];
}

/** Passes questions on. `notes` gives those that were asked with their answers, for `answersHold`. */
export function noting(lookups: Lookups): { lookups: Lookups; notes(): Notes } {
  const answers = new Map<string, Notes["answers"][number]>();
  const unknown = new Set<string>();
  function noted<T>(question: Question, answer: T): T {
    if (question[0] === "ofId" && !answer) unknown.add(question[1]);
    else answers.set(JSON.stringify(question), [question, JSON.stringify(answer ?? null)]);
    return answer;
  }
  return {
    lookups: {
      ofFile: (path, label) => noted(["ofFile", path, label], lookups.ofFile(path, label)),
      ofId: (id, from) => noted(["ofId", id, from], lookups.ofId(id, from)),
      anchor: (page, name) => noted(["anchor", page, name], lookups.anchor(page, name)),
      image: async (path) => noted(["image", path, ""], await lookups.image(path)),
      exists: async (path) => noted(["exists", path, ""], await lookups.exists(path)),
    },
    // Through JSON, so that no word keeps its page's text alive, and short ones are shared between pages.
    notes: () => JSON.parse(JSON.stringify({ answers: [...answers.values()], unknown: [...unknown] })) as Notes,
  };
}

/** Whether the page that is made from `file` would be told the same again. */
export async function answersHold({ answers, unknown }: Notes, file: string, lookups: Lookups): Promise<boolean> {
  if (unknown.some((id) => lookups.ofId(id, file))) return false;
  for (const [[name, first, second], answer] of answers) {
    if (JSON.stringify((await lookups[name](first, second)) ?? null) !== answer) return false;
  }
  return true;
}
