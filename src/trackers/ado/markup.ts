/** The two formats of a long text field, each seen as lines of plain text. */
export interface Markup {
  lines(source: string): Line[];
  /** Source for these lines, which can stand alone. */
  write(lines: string[]): string;
  /** Source for these lines, to take the place of `old`, which runs from the end of one line to the start of another. */
  rewrite(old: string, lines: string[]): string;
}

/** What a reader sees on one line, and where that lies in the source. */
export interface Line {
  text: string;
  start: number;
  end: number;
}

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" }));
const ENTITY = /&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,4});/gi;
const ESCAPE_OR_ENTITY = new RegExp(`\\\\([!-/:-@[-\`{-~])|${ENTITY.source}`, "gi");
const TOKEN = /<!--[^<>]*>|<(\/?)([a-z][a-z\d]*)(?:[\s/:][^<>]*)?>|[^<]+|</gi;
const BLOCK = /^(div|p|li|[uod]l|d[td]|h[1-6]|table|t[rdh]|blockquote|pre|hr|section)$/;
const VOID = /^(br|hr|img|input|col|wbr)$/;

function characterOf(entity: string, name: string): string {
  if (!name.startsWith("#")) return ENTITIES.get(name) ?? entity;
  const code = Number(`0${name.slice(1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}

/** Markdown needs this too: the service drops whatever looks like a tag. */
const escaped = (text: string): string =>
  text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("\u00a0", "&nbsp;")
    .replaceAll("\r", "&#13;");

function htmlLines(source: string): Line[] {
  const lines: Line[] = [];
  let line: Line | undefined;
  for (const { 0: token, 1: closing, 2: name, index } of source.matchAll(TOKEN)) {
    const tag = name?.toLowerCase();
    const end = index + token.length;
    if (tag === "br" || (tag && BLOCK.test(tag))) {
      if (line) lines.push(line);
      if ((tag === "br" && !line) || (tag === "p" && closing)) lines.push({ text: "", start: index, end });
      line = undefined;
    } else if (tag === "img" || (!tag && !token.startsWith("<!--") && (line || token.trim()))) {
      line ??= { text: "", start: index, end };
      if (!tag) line.text += token.replace(/\r?\n/g, " ");
      line.end = end;
    }
  }
  if (line) lines.push(line);
  return lines.map((each) => ({ ...each, text: each.text.replaceAll("\u00a0", "&nbsp;").trim() })).map(decoded);
}

const decoded = (line: Line): Line => ({ ...line, text: line.text.replace(ENTITY, characterOf) });

/** The tags of a stretch whose partners lie outside it. They must outlive it, or the text around would change shape. */
function looseTags(stretch: string): { closing: string; opening: string } {
  const open: { tag: string; token: string }[] = [];
  let closing = "";
  for (const [token, slash, name] of stretch.matchAll(TOKEN)) {
    const tag = name?.toLowerCase();
    if (!tag || VOID.test(tag)) continue;
    if (!slash) open.push({ tag, token });
    else if (open.length === 0) closing += token;
    else if (open.at(-1)?.tag === tag) open.pop();
  }
  return { closing, opening: open.map(({ token }) => token).join("") };
}

export const html: Markup = {
  lines: htmlLines,
  // The service's own editor writes a `div` for each line.
  write: (lines) => lines.map((line) => `<div>${escaped(line) || "<br>"}</div>`).join(""),
  rewrite(old, lines) {
    const { closing, opening } = looseTags(old);
    return closing + html.write(lines) + opening;
  },
};

function markdownLine(line: string): string {
  const box = /^\[[ x]\] /.exec(line)?.[0] ?? "";
  const text = escaped(line.slice(box.length).replace(/[\\`*_[\]#|~$!@]|^[-+=:]|(?<=^\d{1,9})[.)]/g, "\\$&"));
  // Two spaces at the end keep the lines of a paragraph apart.
  return box ? `- ${box}${text}` : text && `${text}  `;
}

export const markdown: Markup = {
  lines(source) {
    let end = -1;
    return source.split("\n").map((raw) => {
      const start = end + 1;
      end = start + raw.length;
      const text = raw
        .replaceAll("\u00a0", "&nbsp;")
        .trim()
        .replace(ESCAPE_OR_ENTITY, (all, plain?: string, name = "") => plain ?? characterOf(all, name));
      return { text, start, end };
    });
  },
  write: (lines) => `\n\n${lines.map(markdownLine).join("\n")}\n`,
  rewrite: (_, lines) => `\n${lines.map(markdownLine).join("\n")}\n`,
};
