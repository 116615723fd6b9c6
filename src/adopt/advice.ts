export interface Recommendation {
  approach: "everything" | "either" | "core";
  advice: string;
}

type Work = Record<"documents" | "diagrams" | "records" | "trackerItems", number>;

export interface Effort {
  minutes: number;
  /** Minutes for one of each. */
  rates: Work;
  counts: Work;
}

const RATES: Work = { documents: 5, diagrams: 20, records: 2, trackerItems: 15 };

export function recommend(lines: number): Recommendation {
  if (lines < 10_000) return { approach: "everything", advice: "Under 10,000 lines: document it all." };
  if (lines <= 50_000) {
    const advice = "From 10,000 to 50,000 lines: either document it all, or begin with the core.";
    return { approach: "either", advice };
  }
  return { approach: "core", advice: "Over 50,000 lines: document the core only, and the rest as it is touched." };
}

export function estimate(counts: Work): Effort {
  const kinds = Object.keys(RATES) as (keyof Work)[];
  return { minutes: kinds.reduce((sum, kind) => sum + counts[kind] * RATES[kind], 0), rates: RATES, counts };
}
