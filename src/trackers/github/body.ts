import { refusal } from "../../base/lib/findings.js";
import type { Box, Item, Region } from "../tracker.js";
import { escapeLine, unescapeLine } from "./escape.js";

const BODY_LIMIT = 65_536;
const COMMENT = /<!-- specwarden:(begin|end)(?: ([a-z0-9-]+))? -->/g;
const BOX = /^ {0,3}[-*+] \[([ xX])\] \*\*((?:\\.|[^\\*])*)\*\* ?(.*)$/s;
const PARENT_LINE = /^Part of \S+ <!-- specwarden:parent -->/gm;
const CHILD_LINE = /^Tracked in \S+ <!-- specwarden:child -->/gm;

interface Parts {
  before: string;
  inside?: string;
  after: string;
  marker?: string;
}

/** An end closes the nearest beginning, so a comment that lost its partner cannot swallow people's text. */
function split(body: string): Parts {
  let begin: RegExpExecArray | undefined;
  let marker: string | undefined;
  for (const comment of body.matchAll(COMMENT)) {
    marker ??= comment[2];
    if (comment[1] === "begin") begin = comment;
    else if (begin) {
      return {
        before: body.slice(0, begin.index),
        inside: body.slice(begin.index + begin[0].length, comment.index),
        after: body.slice(comment.index + comment[0].length),
        marker: begin[2] ?? marker,
      };
    }
  }
  return { before: body, after: "", marker };
}

function readRegion(inside: string): Region {
  const lines: string[] = [];
  const boxes: Box[] = [];
  for (const line of inside.split(/\r?\n/)) {
    const [, tick, key = "", text = ""] = BOX.exec(line.trimEnd()) ?? [];
    if (tick) boxes.push({ key: unescapeLine(key), text: unescapeLine(text), ticked: tick !== " " });
    else lines.push(line);
  }
  return { description: unescapeLine(lines.join("\n").trim()), boxes };
}

export function readBody(body: string): Pick<Item, "region" | "text" | "marker"> {
  const { before, inside, after, marker } = split(body);
  const text = [before, after]
    .map((part) =>
      part.replace(COMMENT, "").replace(PARENT_LINE, "").replace(CHILD_LINE, "").replaceAll("\r\n", "\n").trim(),
    )
    .filter(Boolean)
    .join("\n\n");
  return { text, ...(inside !== undefined && { region: readRegion(inside) }), ...(marker && { marker }) };
}

const escapeText = (text: string): string =>
  text
    .split("\n")
    .map(escapeLine)
    .join("\n")
    .replace(/^\n|\n$/g, "&#10;");

/** As much of a description as fits once escaped. It is cut before escaping, so that no escape is cut in two. */
function fit(description: string, room: number): string {
  const whole = escapeText(description.slice(0, room + 1));
  if (whole.length <= room) return whole;
  const cut = (length: number): string => escapeText(`${description.slice(0, length).replace(/\p{Cs}$/u, "")}…`);
  let fits = 0;
  for (let step = BODY_LIMIT / 2; step >= 1; step /= 2) if (cut(fits + step).length <= room) fits += step;
  return room > 0 ? cut(fits) : "";
}

const boxLine = ({ key, text, ticked }: Box): string =>
  `- [${ticked ? "x" : " "}] **${escapeLine(key)}** ${escapeLine(text)}`.trimEnd();

/** The body with this region in place of its own, or at its end. Only the description gives way to the size limit. */
export function withRegion(body: string, region: Region, title: string, newMarker?: string): string {
  const { before, inside, after, marker = newMarker } = split(body);
  const comment = (edge: string): string => `<!-- specwarden:${edge}${marker ? ` ${marker}` : ""} -->`;
  const lead = inside === undefined && before ? `${before}\n\n` : before;
  const boxes = region.boxes.map(boxLine).join("\n");
  const around = (description: string): string =>
    lead + [comment("begin"), description, boxes, comment("end")].filter(Boolean).join("\n\n") + after;

  const spare = BODY_LIMIT - around("").length;
  if (spare < 0) {
    throw refusal("tracker", `The checklist of "${title}" does not fit in a GitHub issue's 65,536 characters.`, {
      fix: "Split the work, or shorten its criteria, its tasks or the issue's other text.",
    });
  }
  return around(fit(region.description, Math.max(0, spare - "\n\n".length)));
}

/** The body with a line that names its parent, outside the region. */
export function withParent(body: string, parent: string, title: string): string {
  const line = `Part of ${parent} <!-- specwarden:parent -->`;
  if (body.includes(line)) return body;
  const linked = body.match(PARENT_LINE) ? body.replace(PARENT_LINE, () => line) : `${body}\n\n${line}`;
  return withinLimit(linked, title);
}

/** The body with a line that names a child in another repository or service. */
export function withChild(body: string, child: string, title: string): string {
  const line = `Tracked in ${child} <!-- specwarden:child -->`;
  return body.includes(line) ? body : withinLimit(`${body}\n\n${line}`, title);
}

function withinLimit(body: string, title: string): string {
  if (body.length <= BODY_LIMIT) return body;
  return withRegion(body, readBody(body).region ?? { description: "", boxes: [] }, title);
}
