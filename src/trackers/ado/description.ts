import type { Box, Region } from "../tracker.js";
import type { Line, Markup } from "./markup.js";

// The service drops HTML comments, so the region lies between two lines that people can see.
const START = /Synced by Specwarden(?: as ([a-z\d-]+))?\. Tick a box by typing x in it\./;
const END = "End of synced text. Write your own notes below.";
const startLine = (marker?: string): string =>
  `Synced by Specwarden${marker ? ` as ${marker}` : ""}. Tick a box by typing x in it.`;

const BOX = /^(?:[-*+] +)?\[([ xX✓✔]{0,4})\] *(\S+?):(?: (.*))?$/s;

/** A word joiner, which shows as nothing. It keeps local text from being trimmed, or read as a box or a bound. */
const JOINER = "\u2060";

const spaced = (line: string): string => line.replaceAll("\u00a0", " ").trim();

function escapeLine(line: string): string {
  const text = line
    .replace(/[\u2060\u00a0]/g, `${JOINER}$&`)
    .replace(/^ | $|(?<= ) /g, "\u00a0")
    .replace(/(Synced\sby\sSpec|End\sof\ssynced\ste)(warden|xt)/g, `$1${JOINER}$2`);
  const first = /^[^\S\u00a0]/.test(text) ? JOINER : "";
  const last = /[^\S\u00a0]/.test(text.slice(-1)) ? JOINER : "";
  return first + (BOX.test(spaced(text)) ? text.replace("[", `${JOINER}[`) : text) + last;
}

const unescapeLine = (line: string): string =>
  line.replace(/\u2060([\u2060\u00a0]?)|\u00a0/g, (_, kept?: string) => kept ?? " ");

function linesFor({ description, boxes }: Region): string[] {
  const prose = description === "" ? [] : description.split("\n").map(escapeLine);
  // Blank lines at either end would be taken for our own spacing.
  for (const edge of [0, prose.length - 1]) if (prose[edge] === "") prose[edge] = JOINER;
  const checklist = boxes.map(
    ({ key, text, ticked }) => `[${ticked ? "x" : " "}] ${key}:${text && ` ${escapeLine(text.replaceAll("\n", " "))}`}`,
  );
  return ["", ...[prose, checklist].flatMap((part) => (part.length > 0 ? [...part, ""] : []))];
}

function regionIn(lines: Line[]): Region {
  const prose: string[] = [];
  const boxes: Box[] = [];
  for (const { text } of lines) {
    const [, mark = "", key] = BOX.exec(spaced(text)) ?? [];
    if (key === undefined) prose.push(text);
    else {
      const rest = text.slice(text.indexOf(`${key}:`, text.indexOf("]") + 1) + key.length + 2);
      boxes.push({ key, text: unescapeLine(rest), ticked: mark.trim() !== "" });
    }
  }
  const shown = prose.slice(prose.findIndex(Boolean), prose.findLastIndex(Boolean) + 1);
  return { description: shown.map(unescapeLine).join("\n"), boxes };
}

/** The first end, and the start nearest before it: a start whose end was deleted must not swallow people's text. */
function boundsOf(lines: Line[]): { first: number; last: number } | undefined {
  let first = -1;
  for (const [index, line] of lines.entries()) {
    const text = spaced(line.text);
    if (first >= 0 && text.includes(END)) return { first, last: index };
    if (START.test(text)) first = index;
  }
  return undefined;
}

export function readDescription(source: string, markup: Markup): { region?: Region; text: string; marker?: string } {
  const lines = markup.lines(source);
  const bounds = boundsOf(lines);
  const outside = bounds ? [...lines.slice(0, bounds.first + 1), ...lines.slice(bounds.last)] : lines;
  const around = outside.map((line) => unescapeLine(line.text)).join("\n");
  const text = around.replace(new RegExp(START, "g"), "").replaceAll(END, "");
  return {
    region: bounds && regionIn(lines.slice(bounds.first + 1, bounds.last)),
    text: text.replace(/\n{3,}/g, "\n\n").trim(),
    marker: START.exec(around)?.[1],
  };
}

/** The description with this region in it. Whatever lies outside the old one is kept byte for byte. */
export function withRegion(source: string, markup: Markup, region: Region, marker?: string): string {
  const lines = markup.lines(source);
  const bounds = boundsOf(lines);
  if (!bounds) return source + markup.write([startLine(marker), ...linesFor(region), END]);
  const from = lines[bounds.first]?.end;
  const to = lines[bounds.last]?.start;
  return source.slice(0, from) + markup.rewrite(source.slice(from, to), linesFor(region)) + source.slice(to);
}
