import { reusable } from "../../reuse.js";
import { section } from "../markdown.js";
import type { Contents } from "./contents.js";
import { CRITERIA, type Page, page } from "./page.js";
import { incrementLink } from "./phrases.js";

const reuse = reusable();

/** Every acceptance criterion against the tasks that satisfy it. */
export function criteriaPage({ increments }: Contents): Page[] {
  let [all, met, uncovered] = [0, 0, 0];
  for (const { criteria } of increments) {
    all += criteria.length;
    met += criteria.filter((criterion) => criterion.met).length;
    uncovered += criteria.filter(({ tasks }) => tasks.length === 0).length;
  }
  const summary =
    all > 0
      ? `Acceptance criteria met: ${met} of ${all}. Without a task: ${uncovered}.`
      : "No increment has acceptance criteria yet.";
  const sections = increments.map((each) =>
    reuse(each.criteria, [each.page], () => section(2, incrementLink(CRITERIA, each), each.criteriaTable)),
  );
  return [page(CRITERIA, "Criteria and their tasks", summary, sections)];
}
