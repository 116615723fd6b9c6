const harmless = (json: string): string =>
  json.replace(/[<\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/**
 * A classic script that hands data to the page, since file:// allows neither fetch nor modules.
 * It is harmless even when pasted into a script element. The data is JSON, in any number of parts.
 */
export function* dataScript(name: string, json: Iterable<string>): Generator<string> {
  yield `(globalThis.siteData ??= {})[${JSON.stringify(name)}] = `;
  for (const part of json) yield harmless(part);
  yield ";\n";
}
