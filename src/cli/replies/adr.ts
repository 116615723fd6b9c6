import { unique } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import type { Decision } from "../../base/lib/types.js";
import { oneLine } from "../../base/text/text.js";
import type { Decided } from "../../documents/decisions/actions/status.js";
import type { Succeeded } from "../../documents/decisions/actions/successor.js";
import { handleOf } from "../../documents/decisions/actions/transitions.js";
import { findDecision, type LinkedDecision } from "../../documents/decisions/decisions.js";
import { summarizeDecision } from "../../documents/decisions/standing.js";
import type { Performed } from "../../guard/perform.js";
import type { Reply } from "../output.js";
import { bold, columns, dim, green, nextStep, tick, yellow } from "../style.js";

/** The `git add` that stages all of a command's edits. */
function gitAddCommand({ edits }: Performed<Decided>): string {
  const moved = edits.flatMap((edit) => (edit.kind === "move" ? [edit] : []));
  // Git refuses a path that is gone unless it tracks it, so a move is staged through the folder that holds both ends.
  const above = moved.map(({ to }) => to.split("/").slice(0, -2).join("/"));
  const rest = edits.map(({ path }) => path).filter((path) => !above.some((folder) => path.startsWith(`${folder}/`)));
  return `git add ${unique([...above, ...rest])
    .map(shellQuote)
    .join(" ")}`;
}

async function report(
  done: Performed<Decided>,
  advise: (decision: LinkedDecision, accept: string) => string[],
  isBlank = false,
): Promise<Reply> {
  const decision = await findDecision(done.after, done.result.path);
  const { id, status, title, path } = decision;
  const already = done.edits.length === 0 ? "already " : "";
  const text = [
    tick(`${bold(id)} is ${already}${status}: ${title}`),
    `  ${oneLine(path)}`,
    ...done.result.superseded.map((old) => tick(`${bold(old)} is superseded by ${id}.`)),
    ...advise(decision, `sw adr accept ${await handleOf(done.after, decision)}`),
  ];
  const data = { decision: summarizeDecision(decision), ...(isBlank && { fillIn: sectionsToFill(decision) }) };
  return { data, text };
}

/** The headings of a new record that its author has to write under. */
function sectionsToFill({ text: { layout } }: LinkedDecision): string[] {
  const holdsStatus = ({ at, end }: { at: number; end: number }): boolean =>
    layout.statuses.some((mark) => mark.at > at && mark.at < end);
  const toFill = layout.sections.filter((section) => !holdsStatus(section) && section.name !== "lifecycle");
  return toFill.map(({ heading }) => heading);
}

function afterWriting(done: Performed<Decided>, decision: LinkedDecision, accept: string): string[] {
  const sections = oneLine(sectionsToFill(decision).join(", "));
  return [
    decision.sealed
      ? "Write its text now: once it is sealed, it cannot change."
      : "Write its text. It stays editable while it is proposed.",
    ...(sections === "" ? [] : [`Fill in: ${sections}`]),
    decision.status === "proposed" ? nextStep(accept, "once it is agreed") : nextStep(gitAddCommand(done)),
  ];
}

export const reportNew = (done: Performed<Decided>): Promise<Reply> =>
  report(done, (decision, accept) => afterWriting(done, decision, accept), true);

export const reportStatus = (done: Performed<Decided>): Promise<Reply> =>
  report(done, ({ status }) => {
    if (done.edits.length === 0) return [];
    const isAtMerge = done.after.config.decisions.seal === "merged";
    const when = isAtMerge ? "Its text is sealed once the default branch holds it." : "The next commit seals its text.";
    return [...(status === "deprecated" ? [] : [when]), nextStep(gitAddCommand(done))];
  });

export const reportSuccessor = (done: Performed<Succeeded>, fromEdit = false): Promise<Reply> =>
  report(
    done,
    (decision, accept) => {
      const { id } = done.result.old;
      const proposed = decision.status === "proposed";
      const waiting = proposed ? [`${id} is marked when this is accepted.`] : [];
      const standing = decision.amends.length > 0 ? [`It amends ${id}, which keeps its status.`] : waiting;
      if (!fromEdit) return [...standing, ...afterWriting(done, decision, accept)];
      return [
        `Your edit is now in ${decision.id}, and ${id} has its old text back.`,
        ...standing,
        proposed ? `Once it is agreed:  ${accept}` : "Read it over now: once it is sealed, it cannot change.",
        "If the edit was staged, it stays so until you stage both files.",
        nextStep(gitAddCommand(done)),
      ];
    },
    !fromEdit,
  );

const COLOURS: Record<string, (text: string) => string> = { accepted: green, proposed: yellow };

export function reportList(records: LinkedDecision[], directives: Decision[], status?: string): Reply {
  const all = [
    ...records.map((each) => ({ ...each, summary: summarizeDecision(each) })),
    ...directives.map((summary) => ({ folder: summary.path, problems: [], summary })),
  ];
  const shown = all.filter((each) => status === undefined || each.summary.status === status);
  const several = unique(shown.map(({ folder }) => folder)).length > 1;
  const decisions = shown.map(({ summary }) => summary);
  const rows = columns(
    decisions.map(({ id, status, date, title, supersededBy }) => [
      oneLine(id),
      (COLOURS[status] ?? dim)(status),
      oneLine(date ?? ""),
      oneLine(title) + (supersededBy.length > 0 ? dim(`  → ${oneLine(supersededBy.join(", "))}`) : ""),
    ]),
  );
  const text = shown.flatMap(({ folder }, at) => {
    const heading =
      several && folder !== shown[at - 1]?.folder ? [...(at > 0 ? [""] : []), bold(oneLine(folder || "."))] : [];
    return [...heading, rows[at] ?? ""];
  });
  const none = all.length > 0 ? [`No decision is ${status}.`] : ["No decisions yet.", nextStep('sw adr new "TITLE"')];
  return {
    data: { decisions },
    findings: shown.flatMap(({ problems }) => problems),
    text: text.length > 0 ? text : none,
  };
}
