const escapeUnicode = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/**
 * A classic script that hands data to the page, since file:// allows neither fetch nor modules.
 * It is harmless even when pasted into a script element.
 */
export function jsonScript(name: string, json: string): string {
  const escaped = json.replace(/[<\u2028\u2029]/g, escapeUnicode);
  return `(globalThis.siteData ??= {})[${JSON.stringify(name)}] = ${escaped};\n`;
}

export const dataScript = (name: string, data: unknown): string => jsonScript(name, JSON.stringify(data));
