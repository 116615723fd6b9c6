import { onTestFinished } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { syncProfiles } from "../../src/trackers/sync/profiles.js";
import { increment } from "../support/fixtures.js";
import { quick } from "../support/loopback.js";
import { project } from "../support/sandbox.js";

export const SPEC = ".specweave/increments/0001-pay/spec.md";

export const story = (id, ...fields) => `### ${id}: Story ${id}\n\n${fields.map((each) => `${each}\n`).join("")}\n`;

/** A project with one increment, and a way to sync it with these services. */
export function routed(services, config, spec) {
  for (const service of services) onTestFinished(() => service.close());
  const box = project({ ...increment("0001-pay"), [SPEC]: spec }).configure(config);
  const env = Object.assign({}, ...services.map((service) => service.env));
  const sync = (request = {}, more = {}) =>
    withRepository(box.dir, (repo) => syncProfiles(repo, { mode: "push", ...request }, { ...env, ...more }, quick));
  const created = ({ trackers }) =>
    trackers
      .flatMap(({ changes }) => changes)
      .filter(({ action }) => action === "create")
      .map(({ part = "increment", destination }) => `${part} ${destination}`);
  return { box, env, sync, created };
}
