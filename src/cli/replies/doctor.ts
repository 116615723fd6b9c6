import type { Outcome } from "../../setup/doctor/doctor.js";
import { columns, dim, green, nextStep, yellow } from "../style.js";

const COLOURS = { ok: green, repaired: green, warning: yellow, skipped: dim };

type Row = Pick<Outcome, "name" | "status" | "message" | "fixable"> & { remedy: string | null };

export function summarizeOutcome({ name, status, message, fixable, problems }: Outcome): Row {
  return { name, status, message, remedy: problems.find(({ fix }) => fix)?.fix ?? null, fixable };
}

/** A row for each check, with its remedy below it. */
export function doctorTable(outcomes: Outcome[], offerFix: boolean): string[] {
  const rows = outcomes
    .map(summarizeOutcome)
    .flatMap(({ name, status, message, remedy }) => [
      [COLOURS[status](status), name, message.replaceAll("\n", " ")],
      ...(remedy?.split("\n") ?? []).map((line) => ["", "", dim(line)]),
    ]);
  const fixable = outcomes.flatMap(({ name, fixable }) => (offerFix && fixable ? name : []));
  const next = fixable.length > 0 ? ["", nextStep("sw doctor --fix", `repairs ${fixable.join(", ")}`)] : [];
  return [...columns(rows), ...next];
}
