import { expect, test } from "vitest";
import { project } from "../../support/sandbox.js";

const projects = {
  web: { name: "Storefront", prefix: "FE", keywords: ["cart", "page"] },
  api: { prefix: "BE", boards: ["orders"] },
};

test("work is routed to a project, checked, and shown under each project that it spans", () => {
  const repo = project({ ".specweave/config.json": JSON.stringify({ multiProject: { projects } }) });
  expect(repo.json("context", "projects")).toMatchObject({
    level: 2,
    projects: [
      { id: "web", name: "Storefront", boards: [] },
      { id: "api", name: "api", boards: ["orders"] },
    ],
  });

  const { increment, routing } = repo.json("inc", "Storefront cart page");
  expect(routing).toMatchObject({ outcome: "chosen", project: "web" });
  const spec = `${increment.path}/spec.md`;
  repo.write({ [spec]: `${repo.read(spec)}\n### US-001: Keep carts\n**Project**: web, api\n` });
  expect(repo.json("validate")).toMatchObject({ code: 1, rules: ["story-without-board", "no-tasks"] });

  const stories = repo.json("list", "story").artifacts.map(({ id }) => id);
  expect(stories).toEqual(["0001/US-001", "0001/US-001@web", "0001/US-001@api"]);
  repo.sw("sync");
  expect(repo.read(".specweave/docs/living/increments/README.md").match(/^## .*/gm)).toEqual(["## api", "## web"]);
});

test("a plain repository is one project", () => {
  expect(project().json("context", "projects")).toMatchObject({ level: 1, projects: [{ id: "app", boards: [] }] });
});
