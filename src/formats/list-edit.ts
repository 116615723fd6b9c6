/**
 * Takes a string out of a list in JSON or YAML, touching no comment. Each place where it is written is tried, and
 * the first text that `isRight` is returned.
 */
export function withoutItem(text: string, item: string, isRight: (edited: string) => boolean): string | undefined {
  for (const written of [JSON.stringify(item), `'${item.replaceAll("'", "''")}'`, item]) {
    for (let at = text.indexOf(written); at >= 0; at = text.indexOf(written, at + written.length)) {
      const found = removals(text.slice(0, at), text.slice(at + written.length)).find(isRight);
      if (found !== undefined) return found;
    }
  }
  return undefined;
}

function removals(head: string, tail: string): string[] {
  const lead = head.trimEnd();
  const comma = /^\s*,[ \t]*/.exec(tail)?.[0];
  const unmarked = lead.slice(0, -1);
  const above = lead.lastIndexOf("\n") + 1;
  const beforeComment = lead.slice(above).search(/,[ \t]*(?:\/[/*]|#)/);
  return [
    // The last item of a YAML block leaves an empty list behind, where nothing at all would be null.
    ...(lead.endsWith("-") ? [joined(unmarked, tail), `${unmarked}  []${tail}`] : []),
    ...(comma ? [joined(head, tail.slice(comma.length))] : []),
    ...(lead.endsWith(",") ? [joined(unmarked + head.slice(lead.length).replace(/^ +$/, ""), tail)] : []),
    ...(beforeComment >= 0
      ? [joined(head.slice(0, above + beforeComment) + head.slice(above + beforeComment + 1), tail)]
      : []),
    joined(head, tail),
  ];
}

/** Joins what stood around an item, without the line if nothing else is on it. */
function joined(head: string, tail: string): string {
  const start = head.lastIndexOf("\n") + 1;
  const rest = /^[ \t]*(?:\r?\n|$)/.exec(tail)?.[0];
  return rest !== undefined && head.slice(start).trim() === ""
    ? head.slice(0, start) + tail.slice(rest.length)
    : head + tail;
}
