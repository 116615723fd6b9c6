import { expect, test } from "vitest";
import { project, repository } from "../../support/sandbox.js";

function publish(repo) {
  const remote = repo.in("../remote.git");
  remote.git("init", "--quiet", "--bare");
  repo.git("remote", "add", "origin", remote.dir);
  return remote;
}

test("children are added, cloned, shown and saved, and one failure stops no other", () => {
  const [api, web] = [
    repository(),
    project({ ".specweave/increments/0001-cart/metadata.json": '{"status":"active"}' }),
  ];
  const [apiRemote, webRemote] = [api, web].map(publish);
  for (const each of [api, web]) each.git("push", "--quiet", "origin", "main");
  const childRepos = [
    { id: "web", path: "apps/web", githubUrl: webRemote.dir },
    { id: "odd", path: "apps/odd", githubUrl: "ext::true" },
    { id: "far", path: "../far", githubUrl: webRemote.dir },
  ];
  const parent = project().configure({ umbrella: { childRepos } });
  const remote = publish(parent);

  parent.sw("repos", "add", apiRemote.dir, "--id", "api", "--prefix", "BE");
  const cloned = parent.json("repos", "clone");
  expect(cloned).toMatchObject({ code: 1, rules: ["repo-url", "unsafe-path"] });
  expect(cloned.repos.map(({ status }) => status)).toEqual(["cloned", "failed", "failed", "cloned"]);
  expect(parent.changes()).toBe(" M .specweave/config.json");

  const child = parent.in("repositories/api");
  expect(child.json("status").repos[0]).toMatchObject({ id: "web", increments: [{ id: "0001-cart" }] });
  expect(parent.in("apps/web").json("status").increments).toMatchObject([{ id: "0001-cart" }]);

  child.write({ "server.js": "1\n" });
  parent.in("apps/web").write({ "config/.env": "KEY=1\n" });
  parent.in("libs/fresh").git("init", "--quiet");
  const saved = parent.json("save", "Add the server");
  expect(saved).toMatchObject({ code: 1, findings: [{ rule: "save-env-file", path: "apps/web/config/.env" }] });
  expect(apiRemote.git("log", "-1", "--format=%s")).toBe("Add the server");
  expect(remote.git("ls-tree", "-r", "--name-only", "main")).toBe(".specweave/config.json\nREADME.md");
  expect(parent.git("rev-parse", "--abbrev-ref", "@{upstream}")).toBe("origin/main");

  const stranger = parent.in("vendor/stranger");
  stranger.git("init", "--quiet");
  expect(stranger.json("status")).toMatchObject({ code: 2, rules: ["no-project"] });
});

test("clone --init sets the children up, and save offers the remote that the configuration names", () => {
  const api = repository();
  const remote = publish(api);
  api.git("push", "--quiet", "origin", "main");
  const parent = project().configure({ umbrella: { childRepos: [{ id: "api", githubUrl: remote.dir }] } });
  expect(parent.json("repos", "clone", "--init").repos).toMatchObject([{ status: "cloned", initialised: true }]);
  const child = parent.in("api");
  expect([child.has(".specweave/config.json"), child.has(".git/hooks/pre-commit")]).toEqual([true, true]);

  child.git("remote", "remove", "origin");
  const [{ rule, fix }] = parent.json("save", "--repos", "api").findings;
  expect(rule).toBe("save-no-remote");
  parent.run("sh", ["-c", fix.split(":  ")[1]]);
  expect(parent.json("save", "--repos", "api").repos).toMatchObject([{ pushed: true }]);
});
