import { describe, expect, it, onTestFinished } from "vitest";
import { connect } from "../../src/trackers/connect.js";
import { profileFor, profilesOf } from "../../src/trackers/profiles.js";
import { projectWith } from "../support/fixtures.js";
import { quick, serve } from "../support/loopback.js";

const configured = (config) => projectWith({ ".specweave/config.json": JSON.stringify(config) });

const profiles = {
  main: { provider: "github", config: { owner: "acme", repo: "shop" } },
  web: { platform: "Jira", config: { projectKey: "WEB" } },
  boards: { provider: "azure-devops" },
  other: { provider: "linear" },
};
const multiProject = { projects: { web: { name: "Storefront" }, api: { profile: "boards" }, ops: {} } };

describe("profiles", () => {
  it.each([null, true, "github", [], { profiles: [1] }, { profiles: { a: null, b: { provider: 7 } } }])(
    "are none, and no fault, where another tool wrote %j",
    async (sync) => {
      const project = await configured({ sync });
      expect([profilesOf(project), project.config.problems]).toEqual([[], []]);
    },
  );

  it.each([
    [{ activeProfile: "main" }, "api", "web", "web"],
    [{ activeProfile: "main" }, "api", undefined, "boards"],
    [{ activeProfile: "main" }, "storefront", undefined, "web"],
    [{ activeProfile: "main", defaultProfile: "web" }, "ops", undefined, "main"],
    [{ defaultProfile: "web" }, undefined, undefined, "web"],
    [{ profiles: { main: profiles.main, other: profiles.other } }, undefined, undefined, "main"],
    [{}, "ops", undefined, undefined],
  ])("under %j, for project %s and --profile %s, give %s", async (sync, own, asked, name) => {
    const project = await configured({ multiProject, sync: { profiles, ...sync } });
    expect(profileFor(project, { project: own }, asked)?.name).toBe(name);
  });

  it.each([
    ["mian", 'sync.activeProfile names "mian", which is not a profile.'],
    ["other", 'The profile "other" names no known provider.'],
  ])("never stand in for %s", async (activeProfile, message) => {
    const project = await configured({ sync: { profiles, activeProfile } });
    expect(() => profileFor(project)).toThrow(message);
  });

  it.each([
    ["github", "apiUrl", "GITHUB_API_URL"],
    ["jira", "domain", "JIRA_URL"],
    ["ado", "orgUrl", "AZURE_DEVOPS_ORG_URL"],
  ] as const)("of %s cannot name a host in %s", async (provider, key, variable) => {
    const server = await serve(() => ({ status: 200 }));
    onTestFinished(server.close);
    const connecting = connect({ name: "main", provider, config: { [key]: server.url } }, {}, quick);
    await expect(connecting).rejects.toThrow(
      `config.${key} names a host, but a token goes only to one that ${variable}`,
    );
  });
});
