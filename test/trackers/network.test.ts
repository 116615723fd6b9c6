import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { connect as connectTracker } from "../../src/trackers/connect.js";
import { syncProfiles } from "../../src/trackers/sync/profiles.js";
import { proxyFor } from "../../src/trackers/transport/proxy.js";
import { increment } from "../support/fixtures.js";
import { quick, serve } from "../support/loopback.js";
import { PACKAGE, project } from "../support/sandbox.js";

const SYNC = { sync: { profiles: { main: { provider: "github", config: { owner: "acme", repo: "shop" } } } } };
const ACCOUNT = { login: "dev", full_name: "acme/shop" };

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.each([
  ["https://jira.example.com", "", true],
  ["https://jira.example.com", "other.org, example.com", false],
  ["https://jira.example.com", ".EXAMPLE.com", false],
  ["https://jira.example.com", "*", false],
  ["https://jira.example.com", "ample.com", true],
  ["https://jira.example.com:8443", "example.com:8443", false],
  ["https://jira.example.com", "example.com:8443", true],
  ["http://127.0.0.1", "", false],
])("%s with NO_PROXY=%s goes through the proxy: %s", (url, NO_PROXY, proxied) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: "proxy:8080", NO_PROXY })?.host).toBe(
    proxied ? "proxy:8080" : undefined,
  );
});

test("the command tunnels through HTTPS_PROXY, and trusts a private authority only when told to", async () => {
  const repo = project().configure(SYNC);
  const request = "req -x509 -newkey rsa:2048 -nodes -keyout ../key.pem -out ../ca.pem -subj /CN=localhost";
  repo.ok("openssl", ...request.split(" "), "-addext", "subjectAltName=DNS:localhost");
  const keys = { key: repo.read("../key.pem"), cert: repo.read("../ca.pem") };
  const port = await listening(createTlsServer(keys, (_, response) => response.end(JSON.stringify(ACCOUNT))));
  const tunnels = [];
  const proxy = createServer().on("connect", ({ url, headers }, client) => {
    tunnels.push([url, headers["proxy-authorization"], headers.authorization]);
    if (!headers["proxy-authorization"]) return void client.end("HTTP/1.1 407 No\r\n\r\n");
    const far = connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const socket of [client, far]) socket.on("error", () => {});
    client.pipe(far).pipe(client);
  });
  const address = `127.0.0.1:${await listening(proxy)}`;
  const service = { GITHUB_API_URL: `https://localhost:${port}`, GITHUB_TOKEN: "t0ken" };
  const status = (more) =>
    new Promise((resolve) => {
      const env = { ...repo.env, ...service, HTTPS_PROXY: `http://me:pw@${address}`, ...more };
      execFile(`${PACKAGE}/bin/sw`, ["tracker", "status", "--json"], { cwd: repo.dir, env }, (_, out, err) =>
        resolve(JSON.parse(out + err).findings),
      );
    });

  expect(await status({})).toMatchObject([{ fix: expect.stringContaining("NODE_EXTRA_CA_CERTS") }]);
  expect(await status({ NODE_EXTRA_CA_CERTS: repo.path("../ca.pem") })).toEqual([]);
  expect(tunnels.at(-1)).toEqual([`localhost:${port}`, `Basic ${btoa("me:pw")}`, undefined]);

  // A create that the proxy turned away never left, so it is no lost reply.
  const tracker = await connectTracker(
    { name: "main", ...SYNC.sync.profiles.main },
    { ...service, HTTPS_PROXY: address },
    quick,
  );
  const draft = { marker: "m", level: "increment", title: "Pay", region: { description: "", boxes: [] } } as const;
  expect((await tracker.create(draft).catch((cause) => cause)).findings).toMatchObject([
    { rule: "tracker-unreachable", message: expect.stringContaining("407"), fix: expect.stringContaining(address) },
  ]);
});

test.each([
  ["its date of creation", { created: "2026-03-10T12:00:00Z" }, "2026-03-08T12:00:00Z"],
  ["its first commit", {}, "2026-01-18T12:00:00Z"],
])("GitHub's issues are listed only as far back as an increment goes, by %s", async (_, metadata, since) => {
  const server = await serve(({ url }) => ({ status: 200, body: url.pathname.endsWith("/issues") ? [] : ACCOUNT }));
  onTestFinished(server.close);
  const repo = project().configure(SYNC).write(increment("0001-pay"));
  repo.write({ ".specweave/increments/0001-pay/metadata.json": JSON.stringify({ status: "active", ...metadata }) });
  repo.commit("--date=2026-01-20T12:00:00Z");
  const env = { GITHUB_API_URL: server.url, GITHUB_TOKEN: "t0ken" };
  await withRepository(repo.dir, (opened) => syncProfiles(opened, { mode: "push", dryRun: true }, env, quick));
  const lists = server.requests.filter(({ url }) => url.pathname.endsWith("/issues"));
  expect(lists.map(({ url }) => url.searchParams.get("since"))).toEqual([since]);
});

test("a Jira token that lacks a scope is told from a wrong one", async () => {
  const server = await serve(() => ({ status: 401, body: { message: "Unauthorized; scope does not match s3cret" } }));
  onTestFinished(server.close);
  const env = { JIRA_URL: server.url, JIRA_EMAIL: "dev@example.com", JIRA_API_TOKEN: "s3cret" };
  const tracker = await connectTracker({ name: "main", provider: "jira", config: { projectKey: "SHOP" } }, env, quick);
  expect((await tracker.signIn().catch((cause) => cause)).findings).toMatchObject([
    {
      message: "The token for Jira lacks a scope. It said: Unauthorized; scope does not match ***",
      fix: expect.stringContaining("write:jira-work"),
    },
  ]);
});
