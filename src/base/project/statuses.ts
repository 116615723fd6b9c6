/** The statuses that end a document's life, in every format that leaves the word to its author. */
const END_STATES = {
  /** The work is over, and the document is history. */
  finished: ["complete", "completed", "closed", "done"],
  /** The work is over, and the document goes on describing the code. */
  delivered: ["implemented", "verified", "passed"],
  /** Replaced or given up. */
  retired: [
    "abandoned",
    "archived",
    "canceled",
    "cancelled",
    "deprecated",
    "obsolete",
    "rejected",
    "retired",
    "superseded",
    "withdrawn",
  ],
};

/** `In Progress`, `in-progress` and `InProgress` are one status. */
export const normalizeStatus = (status: string): string => status.toLowerCase().replace(/[\s_-]/g, "");

export const isFinished = (status: string): boolean => END_STATES.finished.includes(normalizeStatus(status));

export const isRetired = (status: string): boolean => END_STATES.retired.includes(normalizeStatus(status));

const ALL_END_STATES = new Set(Object.values(END_STATES).flat());

/** Finished, delivered or retired: nothing has to wait for it. */
export const hasEnded = (status: string): boolean => ALL_END_STATES.has(normalizeStatus(status));
