import { unique } from "../../base/lib/collections.js";

// Source is read with patterns and not parsed, so that every language costs a line.

/** A file of the repository, or as much of its start as was read. */
export interface SourceFile {
  path: string;
  text: string;
}

const LANGUAGES: [name: string, files: RegExp, imports: RegExp][] = [
  ["js", /\.(?:[cm]?[jt]sx?|vue|svelte)$/, /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]{1,200})["']/g],
  ["python", /\.py$/, /^[ \t]*(?:from|import) +([\w.]{1,200})/gm],
  ["go", /\.go$/, /^(?:import +|\t)(?:[\w.]+ )?"([^"\n]{1,200})"\r?$/gm],
  ["rust", /\.rs$/, /^\s*(?:pub )?use ([\w:]{1,200})/gm],
  ["jvm", /\.(?:java|kt|scala)$/, /^import (?:static )?([\w.]{1,200})/gm],
  ["ruby", /\.rb$/, /^\s*require(?:_relative)?[ (]+["']([^"'\n]{1,200})["']/gm],
  ["dotnet", /\.cs$/, /^using (?:static )?([\w.]{1,200});/gm],
  ["php", /\.php$/, /^use ([\w\\]{1,200})/gm],
  ["swift", /\.swift$/, /^(?:@testable )?import (\w{1,200})/gm],
  ["dart", /\.dart$/, /^import ["'](?:package:)?([^"'\n]{1,200})["']/gm],
];

const entryFor = (path: string): (typeof LANGUAGES)[number] | undefined =>
  LANGUAGES.find(([, files]) => files.test(path));

/** Undefined for a file that is not source in a language that is read. */
export const languageOf = (path: string): string | undefined => entryFor(path)?.[0];

/** The modules that a file imports, as it spells them. */
export function importsOf({ path, text }: SourceFile): string[] {
  const [language, , pattern] = entryFor(path) ?? [];
  // Importing a type runs nothing.
  const code = language === "js" ? text.replace(/^import type [^;]{0,500};?/gm, "") : text;
  const modules = pattern ? [...code.matchAll(pattern)].map(([, name = ""]) => name) : [];
  if (language !== "python") return unique(modules);
  // `from billing import payment` may name a module.
  const members = [...text.matchAll(/^[ \t]*from +([\w.]{1,200}) +import +(\([^)]{0,500}|.{0,500})/gm)].flatMap(
    ([, parent = "", names = ""]) => (names.match(/\w+/g) ?? []).map((name) => `${parent.replace(/\.$/, "")}.${name}`),
  );
  return unique([...modules, ...members]);
}

/** The words of a path, in lower case: `src/userAuth.ts` has src, user and auth. */
export const wordsOfPath = (path: string): string[] =>
  path
    .replace(/\.\w+$/, "")
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, " ")
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];
