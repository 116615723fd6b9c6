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

/** Every text that might be the list without the item, which stood between `head` and `tail`. */
function removals(head: string, tail: string): string[] {
  const candidates: string[] = [];
  const lead = head.trimEnd();
  const beforeMarker = lead.slice(0, -1);
  // The last item of a YAML block leaves an empty list behind, where nothing at all would be null.
  if (lead.endsWith("-")) candidates.push(joined(beforeMarker, tail), `${beforeMarker}  []${tail}`);
  const commaAfter = /^\s*,[ \t]*/.exec(tail)?.[0];
  if (commaAfter) candidates.push(joined(head, tail.slice(commaAfter.length)));
  if (lead.endsWith(",")) candidates.push(joined(beforeMarker + head.slice(lead.length).replace(/^ +$/, ""), tail));
  const commaBeforeComment = lead.search(/,[ \t]*(?:\/[/*]|#)[^\n]*$/);
  if (commaBeforeComment >= 0) {
    candidates.push(joined(head.slice(0, commaBeforeComment) + head.slice(commaBeforeComment + 1), tail));
  }
  return [...candidates, joined(head, tail)];
}

/** Joins what stood around an item, without the line if nothing else is on it. */
function joined(head: string, tail: string): string {
  const start = head.lastIndexOf("\n") + 1;
  const rest = /^[ \t]*(?:\r?\n|$)/.exec(tail)?.[0];
  const aloneOnLine = rest !== undefined && head.slice(start).trim() === "";
  return aloneOnLine ? head.slice(0, start) + tail.slice(rest.length) : head + tail;
}
