import { type Finding, plural } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import { type Intent, isShipped } from "../../documents/intent/intent.js";
import { findDocument } from "../../documents/intent/lookup.js";
import { summarizeStanding, verifyIntent } from "../../documents/intent/report.js";
import { type ElementState, elementStates } from "../../documents/intent/states.js";
import type { Reply } from "../output.js";
import { columns, dim, nextStep } from "../style.js";

export const FIRST_SNAPSHOT = 'sw intent snapshot --element "ID:AXIS:LABEL"';

function row({ element, status, inForce, history }: ElementState): string[] {
  const signed = inForce.map(({ id, data }) => `${id} by ${oneLine(data.decisionAuthor.name)}`).join(", ");
  const earlier = history.length > 0 ? ` (${history.length} superseded)` : "";
  return [...[element.intentId, element.axisId ?? "-", status, element.label].map(oneLine), dim(signed + earlier)];
}

export function statusReply(intent: Intent, snapshot?: string): Reply {
  const all = elementStates(
    intent,
    snapshot === undefined ? undefined : findDocument("snapshot", snapshot, intent.snapshots),
  );
  const known = {
    snapshots: [...intent.snapshots.keys()],
    profiles: [...intent.profiles.keys()],
    packages: [...intent.packages.keys()],
  };
  const start = nextStep(intent.profiles.size > 0 ? FIRST_SNAPSHOT : "sw intent profile");
  return {
    data: { elements: all.map(summarizeStanding), ...known },
    findings: verifyIntent(intent).map((each): Finding => ({ ...each, severity: "warning" })),
    brief: true,
    text: [
      ...(all.length > 0 ? columns(all.map(row)) : ["There are no intent elements yet."]),
      "",
      ...Object.entries(known).flatMap(([kind, ids]) =>
        ids.length > 0 ? dim(`${kind}: ${oneLine(ids.join(", "))}`) : [],
      ),
      ...(all.length > 0 ? [] : [start]),
    ],
  };
}

export function verifyReply(intent: Intent, committed: Intent): Reply {
  const findings = verifyIntent(intent, (id) => !committed.profiles.has(id));
  const checked = {
    decisions: intent.decisions.size,
    snapshots: intent.snapshots.size,
    profiles: intent.profiles.size,
    packages: [...intent.packages.values()].filter((each) => !isShipped(each)).length,
  };
  const counts = Object.entries(checked).map(([kinds, count]) => plural(count, kinds.slice(0, -1)));
  const outcome = findings.length > 0 ? plural(findings.length, "finding") : "Nothing wrong";
  return { data: { checked }, findings, text: [`${outcome} in ${counts.join(", ")}.`] };
}
