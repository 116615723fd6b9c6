import { groupBy, unique } from "../../base/lib/collections.js";
import type { Artifact, Link, Source } from "../../base/project/artifact.js";
import { priorityOf } from "../../base/project/kinds.js";
import { hasEnded } from "../../base/project/statuses.js";
import { optionOf } from "../../base/text/rst.js";
import { isDecision, statedAs, statusOf, successionsAmong } from "./decisions.js";
import { allNeeds, linksOf, type Need } from "./needs.js";
import { needsSettings } from "./settings.js";

const LEVELS = ["req", "spec", "impl", "test"];

/** Projects write `:links:` at either end, and a spec rests on its req whichever of the two says so. */
function typeOf(option: string, from: string, to = ""): string {
  if (option === "links" && LEVELS.includes(from) && LEVELS.indexOf(from) < LEVELS.indexOf(to)) return "leads-to";
  return /^(?:superseded_by|depends_on)$/.test(option) ? option.replace("_", "-") : option;
}

function toArtifact(need: Need, links: Link[]): Artifact {
  const { id, name: kind, title, path, line, body } = need;
  const decided = isDecision(need);
  const status = decided ? statusOf(need) : optionOf(need, "status").toLowerCase() || "unknown";
  // A decision says most of what it has to say in its options, and tags are what people search for.
  const shown = (decided ? ["decided_by", "alternatives", "rationale", "tags"] : ["tags"])
    .filter((name) => optionOf(need, name))
    .map((name) => `:${name}: ${optionOf(need, name)}`);
  return {
    id,
    kind,
    title: title || id,
    status,
    path,
    line,
    text: [shown.join("\n"), body.join("\n")].filter(Boolean).join("\n\n"),
    resolved: decided ? status !== "proposed" : hasEnded(status),
    links,
    covers: optionOf(need, "covers").match(/(?:\{[^{}]*\}|[^\s,;{])+/g) ?? [],
    priority: priorityOf({ priority: optionOf(need, "priority") }),
  };
}

export const needsSource: Source = async (project) => {
  const settings = await needsSettings(project);
  if (!settings) return { artifacts: [], problems: [] };
  const { needs, problems } = await allNeeds(project);
  const kinds = new Map(needs.map(({ id, name }) => [id, name]));
  // `REQ_1.a` names a part of a need.
  const whole = (id: string): string =>
    kinds.has(id) ? id : ([id.split(".")[0] ?? ""].find((at) => kinds.has(at)) ?? id);
  const successions = successionsAmong(needs.filter(isDecision));
  const byNewer = groupBy(successions, ({ newer }) => newer);
  const paired = new Set(
    successions.flatMap(({ newer, older }) => [`${newer.id} ${older.id}`, `${older.id} ${newer.id}`]),
  );

  const linksFrom = (need: Need): Link[] => {
    const stated = settings.links.flatMap((option) => {
      const at = need.options.find(({ name }) => name === option)?.at ?? 0;
      return linksOf(need, option)
        .map(whole)
        .map((target) => ({ type: typeOf(option, need.name, kinds.get(target)), target, line: need.line && at + 1 }));
    });
    const parent = need.parent && optionOf(need.parent, "id");
    const amended = isDecision(need) ? unique(statedAs(need, "amends")) : [];
    return [
      ...stated.filter(({ target }) => !paired.has(`${need.id} ${target}`) && !amended.includes(target)),
      ...amended.map((target) => ({ type: "amends", target, line: need.line })),
      ...(byNewer.get(need) ?? []).map(({ older }) => ({ type: "supersedes", target: older.id, line: need.line })),
      ...(parent ? [{ type: "parent", target: parent, line: need.line }] : []),
    ];
  };
  return { artifacts: needs.map((need) => toArtifact(need, linksFrom(need))), problems };
};
