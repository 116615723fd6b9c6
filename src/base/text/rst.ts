import { splitLines } from "./text.js";

/** `:name: value`, on the lines from `at` up to `end`. */
export interface DirectiveOption {
  name: string;
  value: string;
  at: number;
  end: number;
}

export interface Directive {
  name: string;
  title: string;
  /** The index of its first line, and of the line after its options. */
  at: number;
  optionsEnd: number;
  options: DirectiveOption[];
  /** Its content without the common indentation, and without the wanted directives that are nested in it. */
  body: string[];
  parent?: Directive;
}

/** Directives whose content is not reStructuredText. */
const VERBATIM =
  /^(?:code|code-block|code-cell|sourcecode|parsed-literal|raw|math|doctest|testcode|testoutput|csv-table|graphviz|digraph|mermaid|uml|plantuml|needuml|needarch)$/;
const BULLETS = /^(?:(?:[-*+•]|\(?(?:\d{1,9}|[#a-z])[.)]) +){1,8}/;
const DIRECTIVE = /^\.\. +(\w[\w.+-]*(?::\w[\w.+-]*)?) ?::(?= |$)/;
const OPTION = /^:([^:\s][^:]*):(?= |$)/;

interface Line {
  indent: number;
  text: string;
}

function measure(line: string): Line {
  const text = line.trimStart();
  let indent = 0;
  for (const space of line.slice(0, line.length - text.length)) indent += space === "\t" ? 8 - (indent % 8) : 1;
  return { indent, text: text.trimEnd().replaceAll("\t", " ") };
}

/** The title and the options run to the first blank line. Either may continue on further lines. */
function readHead(lines: Line[], at: number, column: number, name: string, title: string): Directive {
  const options: DirectiveOption[] = [];
  let optionIndent = Number.POSITIVE_INFINITY;
  let end = at + 1;
  for (let line = lines[end]; line?.text && line.indent > column; line = lines[++end]) {
    const option = line.indent <= optionIndent ? OPTION.exec(line.text) : null;
    const last = options.at(-1);
    if (option?.[1]) {
      optionIndent = line.indent;
      options.push({ name: option[1].toLowerCase(), value: line.text.slice(option[0].length), at: end, end: end + 1 });
    } else if (!last) title += ` ${line.text}`;
    else if (line.indent <= optionIndent) break;
    else Object.assign(last, { value: `${last.value} ${line.text}`, end: end + 1 });
  }
  for (const option of options) option.value = option.value.trim();
  return { name, title: title.trim().replace(/^\\(?=[:\\])/, ""), at, optionsEnd: end, options, body: [] };
}

function dedent(body: string[]): string[] {
  const lines = body.map((line) => ({ indent: measure(line).indent, text: line.trim() }));
  const margin = lines.reduce((least, { indent, text }) => (text ? Math.min(least, indent) : least), Infinity);
  const first = lines.findIndex(({ text }) => text);
  const last = lines.findLastIndex(({ text }) => text);
  return lines.slice(first, last + 1).map(({ indent, text }) => text && " ".repeat(indent - margin) + text);
}

/** Whether what is indented below a line is a comment, a literal block or code. */
function opensVerbatim(text: string, directive: string | undefined, next: Line | undefined): boolean {
  if (directive) return VERBATIM.test(directive);
  // Two dots alone before a blank line are an empty comment, which ends there.
  if (text === "..") return Boolean(next?.text);
  if (text.startsWith(".. ")) return !/^\.\. +\[\S+\](?: |$)/.test(text);
  return text.endsWith("::") && !next?.text;
}

/** The directives with a wanted name, at any depth, in order. What only looks like one, in code or a comment, is not. */
export function readDirectives(source: string, wanted: (name: string) => boolean): Directive[] {
  const raw = splitLines(source);
  const lines = raw.map(measure);
  const found: Directive[] = [];
  const open: { directive: Directive; column: number }[] = [];
  let verbatimBeyond = Number.POSITIVE_INFINITY;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] as Line;
    while (line.text && line.indent <= (open.at(-1)?.column ?? -1)) open.pop();
    const parent = open.at(-1)?.directive;
    if (line.text && line.indent <= verbatimBeyond) {
      const bullets = BULLETS.exec(line.text)?.[0].length ?? 0;
      const column = line.indent + bullets;
      const text = line.text.slice(bullets);
      const marker = DIRECTIVE.exec(text);
      const name = marker?.[1]?.toLowerCase();
      verbatimBeyond = opensVerbatim(text, name, lines[at + 1]) ? column : Number.POSITIVE_INFINITY;
      if (marker && name && wanted(name)) {
        const directive = { ...readHead(lines, at, column, name, text.slice(marker[0].length)), parent };
        found.push(directive);
        open.push({ directive, column });
        at = directive.optionsEnd - 1;
        continue;
      }
    }
    parent?.body.push(raw[at] ?? "");
  }
  for (const directive of found) directive.body = dedent(directive.body);
  return found;
}

export const optionOf = ({ options }: Directive, name: string): string =>
  options.find((option) => option.name === name)?.value ?? "";
