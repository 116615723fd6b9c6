import { section } from "../../base/text/markdown/write.js";
import type { Contents } from "../contents.js";
import { CRITERIA, type Page, page } from "../page.js";
import { incrementLink } from "../text/phrases.js";

/** Every acceptance criterion against the tasks that satisfy it. */
export function criteriaPage({ increments }: Contents): Page[] {
  const criteria = increments.flatMap((increment) => increment.criteria);
  const met = criteria.filter((criterion) => criterion.met).length;
  const uncovered = criteria.filter(({ lacksTask }) => lacksTask).length;
  const verified = criteria.filter(({ result }) => result !== undefined);
  const proven = verified.filter(({ result }) => result === "passed" || result === "manual").length;
  const proof = verified.length > 0 ? ` Proven by a test or a manual check: ${proven}.` : "";
  const summary =
    criteria.length > 0
      ? `Acceptance criteria met: ${met} of ${criteria.length}. Without a task: ${uncovered}.${proof}`
      : "No increment has acceptance criteria yet.";
  const sections = increments.map((each) => section(2, incrementLink(CRITERIA, each), each.criteriaTable));
  return [page(CRITERIA, "Criteria and their tasks", summary, sections)];
}
