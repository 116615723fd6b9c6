// A skipped test shows nothing, so what it names does not count. Blocks are told by their indentation.

const SKIPS_ITSELF =
  /^\s*(?:await )?(?:(?:it|test|describe|suite|context)(?:\.\w{1,12}){0,2}\.(?:skip|todo|fixme)(?:\.each)?\(\s*(?:["'`[]|$)|x(?:it|test|describe|context)[( ]|(?:it|test|describe)\(.{0,300}\{ ?(?:skip|todo): (?:true|["']))/;
/** Not `skipif`, `@DisabledOnOs` and the like: those run somewhere. */
const SKIPS_NEXT =
  /^\s*(?:@(?:pytest\.mark\.|unittest\.)?skip\b|@(?:Disabled|Ignore)\b|#\[ignore\b|\[Ignore\b|\[(?:Fact|Theory)\(Skip\b)/;
const SKIPS_PARENT =
  /^\s*(?:t\.Skip(?:f|Now)?\(|pytest\.skip\(|skip\b(?! *=)|\$this->markTest(?:Skipped|Incomplete)\()/;
const DECLARES_TEST = /^\s*(?:func |def |async def |t\.Run\(|(?:public )?function )/;

/** A comment, or a line of annotations that does not go on to declare a test. */
const isPreamble = (line = ""): boolean => /^\s*(?:\/\/|\/\*|\*|#|@|\[)/.test(line) && !/\)\s*\{/.test(line);

/** The index of the line that declares the test which the line at `at` skips, if it skips one. */
function findSkippedDeclaration(lines: string[], at: number): number | undefined {
  const line = lines[at] ?? "";
  if (SKIPS_ITSELF.test(line)) return at;
  if (SKIPS_PARENT.test(line)) {
    const previous = lines[at - 1]?.trim() === "{" ? at - 2 : at - 1;
    return DECLARES_TEST.test(lines[previous] ?? "") ? previous : undefined;
  }
  if (!SKIPS_NEXT.test(line)) return undefined;
  let declaration = at;
  while (isPreamble(lines[declaration])) declaration++;
  return declaration;
}

/** The source with each skipped test blanked: its comments and annotations, its declaration and its body. */
export function withoutSkippedTests(source: string): string {
  const lines = source.split("\n");
  const indentOf = (at: number): number => lines[at]?.search(/\S/) ?? 0;
  for (let at = 0; at < lines.length; at++) {
    const declaration = findSkippedDeclaration(lines, at);
    if (declaration === undefined) continue;
    let start = declaration;
    while (isPreamble(lines[start - 1])) start--;
    let end = declaration + 1;
    const isBody = (): boolean => /^\s*\{?\s*$/.test(lines[end] ?? "") || indentOf(end) > indentOf(declaration);
    while (end < lines.length && isBody()) end++;
    lines.fill("", start, end);
    at = end - 1;
  }
  return lines.join("\n");
}
