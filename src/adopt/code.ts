import { posix } from "node:path";
import { compareText, groupBy } from "../base/lib/collections.js";
import { nameOf, parentOf } from "../base/snapshot/snapshot.js";

export interface Source {
  path: string;
  language: string;
  lines: number;
}

export interface Size {
  files: number;
  lines: number;
}

export interface Code {
  /** Lines of code that are not blank, tests included. */
  lines: number;
  languages: ({ name: string } & Size)[];
  /** Without their tests. The top of the repository is ".". */
  modules: ({ path: string } & Size)[];
  tests: Size;
}

const EXTENSIONS =
  "TypeScript:ts tsx mts cts,JavaScript:js jsx mjs cjs,Python:py pyi,Go:go,Rust:rs,Java:java,Kotlin:kt kts," +
  "Scala:scala,Groovy:groovy,C:c h,C++:cc cpp cxx hh hpp,C#:cs,F#:fs,Visual Basic:vb,Objective-C:m mm,Swift:swift," +
  "Ruby:rb,PHP:php,Perl:pl pm,Lua:lua,R:r,Julia:jl,Dart:dart,Elixir:ex exs,Erlang:erl,Haskell:hs,OCaml:ml mli," +
  "Clojure:clj cljs,Zig:zig,Solidity:sol,Fortran:f90,COBOL:cbl cob,Shell:sh bash zsh bats,PowerShell:ps1 psm1," +
  "SQL:sql,HTML:html htm,CSS:css scss sass less,Vue:vue,Svelte:svelte,Astro:astro,Terraform:tf,Nix:nix";
const LANGUAGES = new Map<string, string>(
  EXTENSIONS.split(",").flatMap((entry) => {
    const [name = "", extensions = ""] = entry.split(":");
    return extensions.split(" ").map((extension) => [`.${extension}`, name] as const);
  }),
);
const INTERPRETERS = Object.entries({
  Shell: /\b(?:ba|z|da)?sh\b/,
  Python: /python/,
  JavaScript: /node/,
  Ruby: /ruby/,
});
const MANIFEST =
  /^(?:package\.json|pyproject\.toml|setup\.py|go\.mod|Cargo\.toml|pom\.xml|build\.gradle(?:\.kts)?)$|\.csproj$/;
const CONTAINER = /^(?:src|lib|app|apps|packages|services|modules|crates|cmd|pkg|internal)$/;
const TEST_FOLDER = /(?:^|[/.-])(?:tests?|__tests__|e2e|testdata)\/|(?:^|\/)spec\//i;
const TEST_NAME = /[._-](?:test|spec)\.\w+$|^test[-_]|[a-z]Tests?\.\w+$|\.bats$/;

export const languageByName = (path: string): string | undefined => LANGUAGES.get(posix.extname(path).toLowerCase());

export function languageByShebang(start: string): string | undefined {
  const [line = ""] = /^#!.{0,200}/.exec(start) ?? [];
  return INTERPRETERS.find(([, pattern]) => pattern.test(line))?.[0];
}

export const isTest = ({ path }: Source): boolean => TEST_FOLDER.test(path) || TEST_NAME.test(nameOf(path));

/** The nearest package below the top; failing that, the first folder whose name says more than "src". */
function moduleOf(path: string, packages: Set<string>): string {
  for (let folder = parentOf(path); folder !== ""; folder = parentOf(folder)) if (packages.has(folder)) return folder;
  const folders = path.split("/").slice(0, -1);
  const named = folders.findIndex((folder) => !CONTAINER.test(folder));
  return (named < 0 ? folders : folders.slice(0, named + 1)).join("/") || ".";
}

const sizeOf = (sources: Source[]): Size => ({
  files: sources.length,
  lines: sources.reduce((sum, { lines }) => sum + lines, 0),
});

const largestFirst = (sources: Source[], keyOf: (source: Source) => string): [string, Size][] =>
  [...groupBy(sources, keyOf)]
    .map(([key, group]): [string, Size] => [key, sizeOf(group)])
    .sort(([a, one], [b, other]) => other.lines - one.lines || compareText(a, b));

export function summarizeCode(sources: Source[], paths: string[]): Code {
  const packages = new Set(paths.filter((path) => MANIFEST.test(nameOf(path))).map(parentOf));
  const product = sources.filter((source) => !isTest(source));
  return {
    lines: sizeOf(sources).lines,
    languages: largestFirst(sources, ({ language }) => language).map(([name, size]) => ({ name, ...size })),
    modules: largestFirst(product, ({ path }) => moduleOf(path, packages)).map(([path, size]) => ({ path, ...size })),
    tests: sizeOf(sources.filter(isTest)),
  };
}
