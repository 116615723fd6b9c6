import { capitalize, link, text } from "../../base/text/markdown/write.js";
import type { DecisionRecord } from "../../documents/decisions/decisions.js";
import type { Contents, PagedIncrement } from "../contents.js";

/** Many specs are headed `Increment 0007: Title`, and the number should not show twice. */
export function incrementTitle({ label, title }: PagedIncrement): string {
  if (label === "") return title;
  const [lead = "", named] = /^(?:Increment )?(\w+): (?=.)/.exec(title) ?? [];
  return `${label}: ${named === label ? title.slice(lead.length) : title}`;
}

export const incrementLink = (from: string, increment: PagedIncrement): string =>
  link(text(incrementTitle(increment)), from, increment.page);

export const statusOf = ({ status }: PagedIncrement): string =>
  status === "review" ? "In review" : capitalize(status);

export function tasksDone({ tasks }: PagedIncrement): string {
  if (tasks.length === 0) return "";
  const count = (wanted: string): number => tasks.filter((status) => status === wanted).length;
  return `${count("done")} of ${tasks.length}${count("skipped") > 0 ? `, ${count("skipped")} skipped` : ""}`;
}

export const criteriaMet = ({ criteria }: PagedIncrement): string =>
  criteria.length > 0 ? `${criteria.filter(({ met }) => met).length} of ${criteria.length}` : "";

/** A record without a number has its file name as its ID, which would only repeat the title. */
export const decisionTitle = ({ id, number, title }: DecisionRecord): string =>
  number === undefined ? title : `${id}: ${title}`;

export const decisionLink = ({ sourceLink }: Contents, from: string, decision: DecisionRecord): string =>
  sourceLink(text(decisionTitle(decision)), from, decision.path);
