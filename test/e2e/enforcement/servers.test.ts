import { expect, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { PACKAGE, repository } from "../../support/sandbox.js";

const RECORD = "docs/adr/0001-keep-invoices.md";

/** Runs each hook of a folder with the refs of the push, as the forges do. */
const runningAll = (folder) => `#!/bin/sh
refs=$(cat)
for hook in "$GIT_DIR"/${folder}/*; do echo "$refs" | "$hook" || exit; done
`;

/** A clone whose last commit breaks a seal, and its server. */
function withServer(path) {
  const repo = repository({ [RECORD]: record() });
  repo.sw("init", "--hooks", "none");
  repo.commit();
  const server = repo.in(`../${path}`);
  repo.git("clone", "--quiet", "--bare", ".", server.dir);
  repo.replace(RECORD, "ten years", "a week").commit();
  return { repo, server, push: ["push", "--quiet", server.dir, "main"] };
}

test("the way back that a server prints works in the clone", () => {
  const { repo, server, push } = withServer("app.git");
  server.sw("hooks", "install", "--server");
  repo.ok("sh", "-c", /git restore .*/.exec(repo.refused(...push))?.[0]);
  repo.commit();
  repo.git(...push);
});

test("on Gitea, the rules outlast the rewriting of its own hook", () => {
  const { repo, server, push } = withServer("team/app.git");
  const own = { "hooks/pre-receive": runningAll("hooks/pre-receive.d"), "hooks/pre-receive.d/gitea": "#!/bin/sh\n" };
  expect(server.write(own).json("hooks", "install", "--server")).toMatchObject({
    installed: true,
    folder: "hooks/pre-receive.d",
    findings: [],
  });
  expect(server.read("hooks/pre-receive")).toBe(own["hooks/pre-receive"]);
  expect(repo.refused(...push)).toContain("decision-sealed");
  server.sw("hooks", "uninstall", "--server");
  repo.git(...push);
});

test.each([
  ["@hashed/6b/86/6b86.git", ["--server"]],
  ["plain.git", ["--forge", "gitlab"]],
])("on GitLab, %s with %j gets a custom hook", (path, flags) => {
  const { repo, server, push } = withServer(path);
  server.sw("hooks", "install", ...flags);
  expect(server.json("hooks", "status")).toMatchObject({ installed: true, findings: [] });
  const gitaly = repo.in("../gitaly").write({ "pre-receive": runningAll("custom_hooks/pre-receive.d") });
  expect(repo.refused(...push, `--receive-pack=git -c core.hooksPath=${gitaly.dir} receive-pack`)).toContain(
    "decision-sealed",
  );
});

test("GitHub Enterprise Server is told that it cannot be done", () => {
  const { server } = withServer("data/repositories/a/nw/a5/77/1b/12/12.git");
  expect(server.json("hooks", "install", "--server")).toMatchObject({ code: 1, rules: ["hooks-unsupported"] });
  expect(server.has("hooks/pre-receive")).toBe(false);
});

test("a stub that cannot tell which hook it is refuses", () => {
  const { repo, server, push } = withServer("app.git");
  server.write({ "hooks/pre-receive": runningAll("extra") });
  server.write({ "extra/specwarden": repo.in(PACKAGE).read("hooks/guard.sh") });
  expect(repo.refused(...push)).toContain("cannot tell which hook it is");
});
