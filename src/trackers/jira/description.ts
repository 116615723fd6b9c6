import { refusal } from "../../base/lib/findings.js";
import type { Box, Region } from "../tracker.js";

/** Jira keeps no hidden text in a description, so the region lies between two lines that people can see. */
export const START = "Start of the Specwarden section";
export const END = "End of the Specwarden section";

const LONGEST_DESCRIPTION = 32_767;
const LONGEST_TITLE = 254;

/** How a kind of Jira holds a description. */
export interface Markup {
  read(description: unknown): { region?: Region; text: string };
  /** The description with this region in place of the old one, or at its end if it had none. */
  write(description: unknown, region: Region): unknown;
}

export interface Parts<Block> {
  before: Block[];
  /** Absent without a whole pair of marks. */
  inside?: Block[];
  after: Block[];
}

/** A mark whose partner was deleted counts as people's text, so that nothing next to it is overwritten. */
export function splitAtMarks<Block>(blocks: Block[], textOf: (block: Block) => string): Parts<Block> {
  let start = -1;
  for (const [at, block] of blocks.entries()) {
    const text = textOf(block).trim();
    if (text === START) start = at;
    if (text === END && start >= 0) {
      return { before: blocks.slice(0, start), inside: blocks.slice(start + 1, at), after: blocks.slice(at + 1) };
    }
  }
  return { before: blocks, after: [] };
}

export const captionOf = ({ key, text }: Box): string => (text === "" ? `${key}:` : `${key}: ${text}`);

export function boxOf(caption: string, ticked: boolean): Box | undefined {
  const [head, key] = /^(\S+):(?: |$)/.exec(caption) ?? [];
  return head && key ? { key, text: caption.slice(head.length), ticked } : undefined;
}

const shortened = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;

export const summaryOf = (title: string): string => shortened(title.replace(/[\r\n]+/g, " ").trim(), LONGEST_TITLE);

/** Only our own prose gives way to Jira's size limit: never a box, nor what people wrote. */
export function fitDescription(markup: Markup, description: unknown, region: Region, title: string): unknown {
  for (let length = Math.min(region.description.length, LONGEST_DESCRIPTION); ; length = Math.floor(length * 0.9)) {
    const prose = length === 0 ? "" : shortened(region.description, length);
    const written = markup.write(description, { ...region, description: prose });
    const size = (typeof written === "string" ? written : JSON.stringify(written)).length;
    if (size <= LONGEST_DESCRIPTION) return written;
    if (length === 0) {
      throw refusal(
        "tracker-limit",
        `The checklist of "${title}" and the text around it take ${size} characters, and Jira holds ${LONGEST_DESCRIPTION}.`,
        { fix: "Split the work, or shorten its criteria, its tasks or the text that was added in Jira." },
      );
    }
  }
}
