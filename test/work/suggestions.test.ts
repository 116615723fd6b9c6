import { expect, test } from "vitest";
import { suggestionsFor } from "../../src/work/open/suggestions.js";
import { projectWith } from "../support/fixtures.js";

const REACT = { "package.json": '{ "dependencies": { "react": "19" } }' };
const TRACKED = { ".specweave/config.json": '{ "sync": { "profiles": { "shop": { "provider": "jira" } } } }' };

test.each([
  [{}, [], { title: "Export reports" }, []],
  [{}, [], { title: "Fix rounding" }, ["bug"]],
  [{}, [], { title: "Fix rounding", type: "feature" }, []],
  [{}, [], { title: "Fixed-width export" }, []],
  [REACT, [], {}, ["frontend"]],
  [REACT, [], { title: "Add order endpoints" }, ["backend"]],
  [REACT, [], { title: "Add order endpoints", domain: ["data"] }, []],
  [{}, ["github.com"], { title: "SHOP-12: refunds" }, ["jira"]],
  [{}, [], { title: "Refunds (AB#12)" }, ["ado"]],
  [{}, [], { title: "UTF-8, SHA-256, ADR-7, AC-US1-01 and CVE-2024-1234" }, []],
  [{}, ["example.com", "ssh.dev.azure.com"], {}, ["ado"]],
  [{}, ["github.com.example.com"], {}, []],
  [TRACKED, ["github.com"], { title: "SHOP-12" }, []],
])("%j with remotes %j and %j suggests %j", async (files, hosts, asked, names) => {
  const suggestions = await suggestionsFor(await projectWith(files), hosts, asked);
  expect(suggestions.map(({ name }) => name)).toEqual(names);
});
