import { refusal } from "../../base/lib/findings.js";
import type { State } from "../tracker.js";
import { type Issue, isClosed, meansDropped, type Named, readAgain, type Status, stateOf } from "./issues.js";
import { type Field, mustBeGiven } from "./screens.js";
import { explain, type Site } from "./site.js";

interface Transition extends Named {
  to: Status;
  fields?: Record<string, Field>;
}

/** A transition, with the resolution to give it and the state that it should end in. */
interface Step {
  transition: Transition;
  resolution?: Named;
  state: State;
  /** Required fields that only a person can fill in. */
  needs: string[];
}

const MOST_STEPS = 12;
const WORDS: Record<State, string> = { todo: "to do", doing: "in progress", done: "done", dropped: "dropped" };

function resolutionFor(target: State, allowed: Named[] = []): Named | undefined {
  const fitting = allowed.filter(({ name }) => meansDropped(name) === (target === "dropped"));
  return fitting.find(({ name }) => /^(?:done|fixed|won.?t)/i.test(name)) ?? fitting[0];
}

function stepOf(transition: Transition, target: State): Step {
  const { to, name, fields = {} } = transition;
  const closes = isClosed(stateOf(to));
  const wanted = closes || fields.resolution?.required;
  const resolution = wanted ? resolutionFor(target, fields.resolution?.allowedValues) : undefined;
  const needs = Object.entries(fields)
    .filter(([id, field]) => mustBeGiven(field) && !(id === "resolution" && resolution))
    .map(([, field]) => field.name);
  // A transition such as Reject sets its resolution by itself.
  const state = closes && !resolution && meansDropped(name) ? "dropped" : stateOf(to, resolution);
  return { transition, resolution, state, needs };
}

async function stepsFrom(site: Site, issue: Issue, target: State): Promise<Step[]> {
  const query = { expand: "transitions.fields" };
  const { body } = await site.send({ method: "GET", path: `/issue/${issue.id}/transitions`, query });
  return ((body as { transitions?: Transition[] } | undefined)?.transitions ?? []).map((one) => stepOf(one, target));
}

/** Jira shows only the next step, so the way is found by trying. It never leads through a closed status. */
function choose(steps: Step[], target: State, visited: Set<string>): Step | undefined {
  const usable = steps.filter((step) => step.needs.length === 0);
  const direct = usable.filter((step) => step.state === target);
  // "Blocked" and "In Review" share a category with "In Progress".
  const usual = direct.find((step) => /^(?:to do|in progress|done)$/i.test(step.transition.to.name));
  if (direct.length > 0) return usual ?? direct[0];
  // The workflow ends here and offers no way to give up: to wander further would only make noise.
  if (target === "dropped" && steps.some((step) => step.state === "done")) return undefined;
  const onward = usable.filter((step) => !isClosed(step.state) && !visited.has(step.transition.to.id));
  return onward.find((step) => step.state === "doing") ?? onward[0];
}

async function applyTransition(site: Site, issue: Issue, { transition, resolution }: Step): Promise<Issue> {
  const body = {
    transition: { id: transition.id },
    ...(resolution && { fields: { resolution: { id: resolution.id } } }),
  };
  const path = `/issue/${issue.id}/transitions`;
  for (let attempt = 1; ; attempt++) {
    const reply = await site.send({ method: "POST", path, body, accept: [400, 409] });
    const now = await readAgain(site, issue.id);
    // A transition that was repeated after a lost reply is refused, although it took place.
    if (reply.status < 400 || now.fields.status.id === transition.to.id) return now;
    if (reply.status === 409 && attempt < 3 && now.fields.status.id === issue.fields.status.id) continue;
    const reason = explain(reply.body) ?? `status ${reply.status}`;
    throw refusal("tracker-state", `Jira refused "${transition.name}" on ${issue.key}: ${reason}`, {
      fix: `Move ${issue.key} in Jira, then sync again.`,
    });
  }
}

/** Left half-way, an issue would look as if a person had moved it. It goes back as far as the workflow lets it. */
async function moveBack(site: Site, reached: Issue, trail: Issue[]): Promise<Issue> {
  let issue = reached;
  for (let ahead = trail; ahead.length > 0; ) {
    const steps = await stepsFrom(site, issue, "done");
    const stepTo = ({ fields }: Issue): Step | undefined =>
      steps.find((step) => step.transition.to.id === fields.status.id && step.needs.length === 0);
    const earlier = ahead.find(stepTo);
    const step = earlier && stepTo(earlier);
    if (!earlier || !step) break;
    issue = await applyTransition(site, issue, {
      ...step,
      resolution: step.resolution && (earlier.fields.resolution ?? step.resolution),
    });
    ahead = ahead.slice(0, ahead.indexOf(earlier));
  }
  return issue;
}

const describeStep = ({ transition, needs }: Step): string =>
  `"${transition.to.name}"${needs.length > 0 ? ` (needs ${needs.join(", ")})` : ""}`;

/** Takes an issue through its workflow to a status of the target's category. */
export async function moveTo(site: Site, start: Issue, target: State): Promise<void> {
  const trail: Issue[] = [];
  let issue = start;
  while (stateOf(issue.fields.status, issue.fields.resolution) !== target) {
    const steps = await stepsFrom(site, issue, target);
    const visited = new Set([...trail, issue].map(({ fields }) => fields.status.id));
    const closedOtherwise = trail.length > 0 && isClosed(stateOf(issue.fields.status));
    const step = trail.length < MOST_STEPS && !closedOtherwise ? choose(steps, target, visited) : undefined;
    if (!step) {
      const left = await moveBack(site, issue, trail);
      throw refusal(
        "tracker-state",
        `Found no way to mark ${issue.key} as ${WORDS[target]}: from "${issue.fields.status.name}" its workflow offers ` +
          `${steps.map(describeStep).join(", ") || "this account nothing"}. It is now in "${left.fields.status.name}".`,
        { fix: `Move ${issue.key} in Jira, then sync again.` },
      );
    }
    trail.push(issue);
    issue = await applyTransition(site, issue, step);
  }
}
