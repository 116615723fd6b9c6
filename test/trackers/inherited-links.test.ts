import fc from "fast-check";
import { expect, test } from "vitest";
import { inheritedLinks } from "../../src/trackers/inherited-links.js";

const CONFIGS = {
  github: { owner: "acme", repo: "shop" },
  jira: { projectKey: "SHOP" },
  ado: { organization: "acme", project: "Web Shop" },
};
const linksOf = (provider, metadata) => inheritedLinks(metadata, { name: "main", provider, config: CONFIGS[provider] });
const issue = (repo, number) => `https://git.example.com/acme/${repo}/issues/${number}`;
const workItem = (project) => `https://boards.example.com/acme/${project}/_workitems/edit/8`;

test.each([
  ["github", { github: { issue: 4, url: issue("Shop", 4) } }, { increment: "4" }],
  ["github", { github_issue: "#4" }, { increment: "4" }],
  ["github", { github_issue: 4, external_ref: "github#acme/shop#5" }, { increment: "4", others: ["5"] }],
  ["github", { external_ref: issue("shop", 4) }, { increment: "4" }],
  ["github", { external_ref: "4" }, {}],
  ["github", { external_ref: "ado#acme/shop#4" }, {}],
  ["github", { github_issue: "4/../../x" }, {}],
  ["github", { github_issue: "https://git.example.com/acme/shop/pull/4" }, {}],
  [
    "github",
    { externalLinks: { github: { issues: { "US-001": { issueNumber: 6 } } } } },
    { stories: { "US-001": "6" } },
  ],
  ["github", { github: { issue: 6, issues: [{ userStory: "US-001", number: 6 }] } }, { stories: { "US-001": "6" } }],
  ["github", { github: { issues: [6, 7] } }, { increment: "6", others: ["7"] }],
  [
    "github",
    { github: { issue: 4, url: issue("blog", 4) }, github_issue: 4 },
    { elsewhere: [{ name: "acme/blog#4" }] },
  ],
  [
    "github",
    { github: { owner: "acme", repo: "blog", issues: [{ userStory: "US-002", number: 6 }] } },
    { elsewhere: [{ story: "US-002", name: "acme/blog#6" }] },
  ],
  ["jira", { externalLinks: { jira: { epicKey: "SHOP-2" } }, github_issue: 4 }, { increment: "SHOP-2" }],
  ["jira", { jira: { epicKey: "BLOG-2" } }, { elsewhere: [{ name: "BLOG-2" }] }],
  ["jira", { external_ref: "jira#SHOP#SHOP-2" }, { increment: "SHOP-2" }],
  ["ado", { externalLinks: { ado: { featureId: "8", featureUrl: workItem("Web%20Shop") } } }, { increment: "8" }],
  ["ado", { external_ref: workItem("Blog") }, { elsewhere: [{ name: "acme/Blog#8" }] }],
])("%s: %j", (provider, metadata, expected) => {
  expect(linksOf(provider, metadata)).toEqual({ stories: {}, others: [], elsewhere: [], ...expected });
});

test("whatever the metadata holds, a link is a number or a key", () => {
  const value = fc.oneof(fc.jsonValue(), fc.webUrl(), fc.nat().map(String));
  fc.assert(
    fc.property(fc.constantFrom("github", "jira", "ado"), value, value, (provider, one, other) => {
      const holder = { url: one, id: other, issues: { US1: other } };
      const { increment, stories, others } = linksOf(provider, { [provider]: holder, external_ref: one });
      for (const id of others.concat(increment ?? [], Object.values(stories))) expect(id).toMatch(/^(?:SHOP-)?\d+$/);
    }),
  );
});
