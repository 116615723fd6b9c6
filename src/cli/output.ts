import { stripVTControlCharacters } from "node:util";
import { relativePathToRoot } from "../base/git/repository.js";
import { codeOf, error, type Finding, isError, messageOf, plural, SpecwardenError } from "../base/lib/findings.js";
import { bold, colourful, diffLine, dim, red, yellow } from "./style.js";

/** What a command has to say. Any error among the findings makes the exit code 1. */
export interface Reply {
  /** The fields that `--json` adds beside `ok` and `findings`. */
  data?: object;
  findings?: Finding[];
  /** Shows only the first few warnings. JSON always holds them all. */
  brief?: boolean;
  /** The lines for people, shown after the findings. */
  text?: string[];
  /** More lines for a dry run, shown after its list of edits. */
  preview?: string[];
  /** Output in a format for another program, shown in place of the findings and the text. */
  raw?: string;
}

const CONTROL_OR_DIRECTION = /[^\P{Cc}\n\t]|\p{Bidi_Control}/gu;

/** Text from a file must not drive the terminal or reorder what it shows. JSON reads these escapes back as they were. */
const escapeControls = (text: string): string =>
  text.replace(CONTROL_OR_DIRECTION, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The same for text that already has our colours in it, which are the only codes that pass. */
const escapeAllButColours = (text: string): string =>
  text.replace(/[\p{Cc}\p{Bidi_Control}](?:\[(?:[12]|22|3[12369])m)?/gu, (code) =>
    code.length > 1 && code.startsWith("\x1b") && colourful() ? code : escapeControls(code),
  );

const MOST_WARNINGS = 5;

function renderFindings(findings: Finding[], brief: boolean): string[] {
  const hidden = new Set(brief ? findings.filter((each) => !isError(each)).slice(MOST_WARNINGS) : []);
  const shown = findings.filter((each) => !hidden.has(each)).map(renderFinding);
  if (hidden.size === 0) return shown;
  return [...shown, yellow(`! and ${plural(hidden.size, "more warning")}. Add --json to see them all.`)];
}

export function renderFinding(finding: Finding): string {
  const { rule, severity, message, path, line, diff = [], fix, commit, author, date } = finding;
  const mark = severity === "error" ? red(`✗ ${rule}`) : yellow(`! ${rule}`);
  const place = path ? `  ${escapeControls(path).replaceAll("\n", "\\n")}${line ? `:${line}` : ""}` : "";
  const changes = diff.map((each) => diffLine(escapeControls(each)));
  const body = [escapeControls(message), ...changes, ...(fix ? [escapeControls(fix)] : [])].join("\n");
  const signed = author ? ` by ${escapeControls(author)} on ${date?.slice(0, 10)}` : "";
  const head = bold(mark) + place + (commit ? dim(`  in ${commit.slice(0, 10)}${signed}`) : "");
  return `${head}\n${body}`.replaceAll("\n", "\n  ");
}

const TAKES_PATHS = /\bgit (?:restore|mv|rm|add(?! --all))\b/;

/** Our paths start at the root, and git takes them from the current folder. */
function rootHint(findings: Finding[], text: string[]): string {
  const advice = [...findings.map(({ fix = "" }) => fix), ...text.filter((line) => line.startsWith("Next:"))];
  const way = advice.some((each) => TAKES_PATHS.test(stripVTControlCharacters(each))) ? relativePathToRoot() : "";
  return way && `Run git from the root of the repository:  cd ${way}`;
}

/** Every failure as findings, so that none shows a stack trace. */
export function asFailure(cause: unknown): SpecwardenError {
  if (cause instanceof SpecwardenError) return cause;
  if (/^E[A-Z]+$/.test(String(codeOf(cause)))) {
    const fix = "Check the permissions and the free space, then run it again.";
    return new SpecwardenError([error("system-error", messageOf(cause), { fix })], 1);
  }
  const detail = process.env.SW_DEBUG && cause instanceof Error ? cause.stack : messageOf(cause);
  const fix = "This is a fault in Specwarden. Run it again with SW_DEBUG=1 and report what it prints.";
  return new SpecwardenError([error("internal-error", `Internal error: ${detail}`, { fix })], 1);
}

function print(stream: NodeJS.WriteStream, text: string): void {
  if (text === "") return;
  // A reader that has seen enough, such as `head`, closes the pipe.
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  stream.write(`${text}\n`);
}

/** Shows a reply and returns its exit code. */
export function show(
  { data, findings = [], brief = false, text = [], raw }: Reply,
  json: boolean,
  stream: NodeJS.WriteStream = process.stdout,
): number {
  const ok = !findings.some(isError);
  const blocks = (): string[] => [
    ...renderFindings(findings, brief),
    escapeAllButColours(text.join("\n")),
    rootHint(findings, text),
  ];
  if (json) print(process.stdout, escapeControls(JSON.stringify({ ok, findings, ...data }, null, 2)));
  else if (raw !== undefined) print(stream, escapeControls(raw));
  else print(stream, blocks().filter(Boolean).join("\n\n"));
  return ok ? 0 : 1;
}

/** Shows a failure and returns its exit code. */
export function showFailure(cause: unknown, json: boolean): number {
  const { findings, exitCode } = asFailure(cause);
  show({ findings }, json, process.stderr);
  return exitCode;
}
