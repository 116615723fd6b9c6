import type { Definition, Image, Link } from "mdast";
import { percentEncoded } from "./link-targets.js";

/** Where a link's target is written, as offsets into the text, and how to write another in its place. */
interface TargetRange {
  start: number;
  end: number;
  target: string;
  format(target: string): string;
}

const HTML_TARGET = /<!--[\s\S]*?(?:-->|$)|(?<=\s)(?:href|src)=(?:"([^"]*)"|'([^']*)')/gi;

/** False only for text that `relink` cannot change. Parsing is slow, so ask this first. */
export const mayHoldLinks = (text: string): boolean => /\]\(|\]:|href=|src=/i.test(text);

/**
 * Gives links, images, definitions and HTML `href` and `src` the targets that `change` returns.
 * Code, comments and front matter hold no links, and every other character stays as it is.
 */
export async function relink(text: string, change: (target: string) => string | undefined): Promise<string> {
  if (!mayHoldLinks(text)) return text;
  const parts: string[] = [];
  let kept = 0;
  for (const { start, end, target, format } of await findTargets(text)) {
    const changed = change(target);
    if (changed === undefined || changed === target) continue;
    parts.push(text.slice(kept, start), format(changed));
    kept = end;
  }
  return parts.join("") + text.slice(kept);
}

async function findTargets(text: string): Promise<TargetRange[]> {
  const [{ unified }, { visit }, parse, frontMatter, gfm] = await Promise.all([
    import("unified"),
    import("unist-util-visit"),
    import("remark-parse"),
    import("remark-frontmatter"),
    import("remark-gfm"),
  ]);
  const ranges: TargetRange[] = [];
  // The tree says where a link is, but only the tokens say where in it the target is.
  function noteTarget(this: { stack: unknown[] }, token: Record<"start" | "end", { offset: number }>): undefined {
    const { url } = this.stack.at(-1) as Link | Image | Definition;
    const format = text[token.start.offset] === "<" ? inBrackets : bare;
    ranges.push({ start: token.start.offset, end: token.end.offset, target: url, format });
  }
  const tree = unified()
    .data("fromMarkdownExtensions", [{ exit: { resourceDestination: noteTarget, definitionDestination: noteTarget } }])
    .use(parse.default)
    .use(frontMatter.default)
    .use(gfm.default)
    .parse(text);
  visit(tree, "html", ({ position }) => {
    const from = position?.start.offset ?? 0;
    for (const match of text.slice(from, position?.end.offset).matchAll(HTML_TARGET)) {
      const target = match[1] ?? match[2];
      const end = from + match.index + match[0].length - 1;
      if (target !== undefined) ranges.push({ start: end - target.length, end, target, format: inAttribute });
    }
  });
  return ranges.sort((a, b) => a.start - b.start);
}

const escaped = (target: string): string => target.replace(/[\\<>|]|&(?=#?\w{1,32};)/g, "\\$&");

const inBrackets = (target: string): string => `<${escaped(target)}>`;

const bare = (target: string): string => escaped(target).replace(/[()]/g, "\\$&").replace(/[ \t]/g, percentEncoded);

const inAttribute = (target: string): string => target.replace(/["']/g, percentEncoded);
