import type { Child } from "../../repos/children.js";
import { type ChildStatus, statusOfChildren } from "../../repos/status.js";
import type { Reply } from "../output.js";
import { incrementRows, paragraphs, section } from "./work.js";

/** A section for each child that is a project and could be read. */
const childSections = (children: ChildStatus[]): string[] =>
  paragraphs(
    ...children
      .filter(({ next }) => next !== null)
      .map(({ id, path, increments }) =>
        section(
          id === path ? path : `${id} (${path})`,
          increments.length > 0 ? incrementRows(increments) : ["Nothing is open."],
        ),
      ),
  );

/** What the children add to `sw status`. */
export async function childrenReply(root: string, children: Child[], all: boolean): Promise<Reply> {
  const { repos, findings } = await statusOfChildren(root, children, all);
  return { data: { repos }, findings, text: childSections(repos) };
}
