import { compareText } from "../../base/lib/collections.js";
import { link, list, section, table } from "../../base/text/markdown/write.js";
import { standingOf } from "../../documents/decisions/standing.js";
import type { Contents, PagedIncrement } from "../contents.js";
import { DECISION_LOG, INCREMENT_INDEX, OVERVIEW, type Page, page } from "../page.js";
import { criteriaMet, decisionLink, incrementLink, statusOf, tasksDone } from "../text/phrases.js";

/** How much of a long list the front page shows. */
const MAX_LISTED = 15;

const INTRODUCTION =
  "Work here is done in increments: numbered changes, each with its stories, acceptance criteria and tasks. " +
  "These pages are made from those increments and from the decision records.";

/** The front page: what is in progress, what shipped, what is next, and what has been decided. */
export function overview(contents: Contents): Page[] {
  const binding = contents.decisions.filter((decision) => standingOf(decision).inForce);
  const latest = newestFirst(binding, ({ date }) => date ?? "").map((each) => decisionLink(contents, OVERVIEW, each));
  const unknown = contents.decisions.filter((decision) => standingOf(decision).status === "unknown").length;
  const { inProgress, shipped, next } = workSections(contents);
  const decided = section(
    2,
    "Decisions in force",
    list(latest) || "No decision is in force.",
    unknown > 0 && `${link(`Decisions without a known status: ${unknown}`, OVERVIEW, DECISION_LOG)}.`,
    seeAll(binding, DECISION_LOG),
  );
  return [page(OVERVIEW, "Project overview", INTRODUCTION, inProgress, shipped, next, decided)];
}

export function workSections({ increments }: Contents): Record<"inProgress" | "shipped" | "next", string> {
  const open = increments.filter((increment) => increment.open);
  const shipped = increments.filter(({ status }) => status === "completed");
  const backlog = increments.filter(isWaiting);
  const next = backlog.slice(0, MAX_LISTED).map((increment) => incrementLink(OVERVIEW, increment));
  return {
    inProgress: section(2, "In progress", openTable(open) || "Nothing is in progress."),
    shipped: section(
      2,
      "Shipped",
      shippedTable(shipped) || "Nothing has shipped yet.",
      seeAll(shipped, INCREMENT_INDEX),
    ),
    next: section(2, "Next", list(next) || "The backlog is empty.", seeAll(backlog, INCREMENT_INDEX)),
  };
}

function isWaiting({ status, shelf }: PagedIncrement): boolean {
  if (shelf === "_backlog") return status !== "completed" && status !== "abandoned";
  return shelf === "" && status === "backlog";
}

export const newestFirst = <T>(items: T[], dayOf: (item: T) => string): T[] =>
  items
    .map((item) => ({ item, day: dayOf(item) }))
    .reverse()
    .sort((a, b) => compareText(b.day, a.day))
    .slice(0, MAX_LISTED)
    .map(({ item }) => item);

const seeAll = (all: unknown[], to: string): string =>
  all.length > MAX_LISTED ? `${link(`See all ${all.length}`, OVERVIEW, to)}.` : "";

const openTable = (open: PagedIncrement[]): string =>
  table(
    ["Increment", "Status", "Why paused", "Tasks done", "Criteria met"],
    open.map((each) => [
      incrementLink(OVERVIEW, each),
      statusOf(each),
      each.pausedFor,
      tasksDone(each),
      criteriaMet(each),
    ]),
  );

/** Work without a closing date is listed apart, since by date it would always be crowded out. */
function shippedTable(shipped: PagedIncrement[]): string {
  const dayOf = ({ closedOn }: PagedIncrement): string => closedOn;
  const dated = newestFirst(shipped.filter(dayOf), dayOf);
  const undated = shipped
    .filter((each) => !each.closedOn)
    .slice(-MAX_LISTED)
    .reverse();
  const noDate = dated.length > 0 ? "No date" : "";
  return table(
    ["Increment", "Closed", "Tasks done", "Criteria met"],
    [...dated, ...undated].map((each) => [
      incrementLink(OVERVIEW, each),
      each.closedOn || noDate,
      tasksDone(each),
      criteriaMet(each),
    ]),
  );
}
