import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { startSiteServer } from "../../src/site/serve/server.js";

const FILES = { "index.html": "<body>Front</body>", "docs/設計 1.html": "<body>Design</body>", "a.svg": "<svg/>" };

const served = (files) => ({
  version: Object.values(files).join().length.toString(),
  has: (path) => path in files,
  get: async (path) => files[path],
});

async function started(port) {
  const server = await startSiteServer(port);
  onTestFinished(server.close);
  server.publish(served(FILES));
  return server;
}

/** Not `fetch`, which would tidy the path and the Host header. */
async function ask({ url }, options) {
  const [response] = await once(request(url, options).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

it.each([
  [{ path: "/?q=1" }, 200, "Front<script"],
  [{ path: encodeURI("/docs/設計 1.html") }, 200, "Design"],
  [{ path: "/", headers: { host: "localhost:8080" } }, 200, "Front"],
  [{ path: "/", headers: { host: "localhost.example.com" } }, 403, "127.0.0.1"],
  [{ path: "/", method: "POST" }, 405, "Read only"],
  [{ path: "/%E0%A4" }, 400, "malformed"],
  [{ path: "/package.json" }, 404, "Not found"],
  [{ path: "/docs/../../package.json" }, 404, "Not found"],
  [{ path: "/%2e%2e%2fpackage.json" }, 404, "Not found"],
])("answers %j with %i", async (options, status, words) => {
  expect(await ask(await started(0), options)).toMatchObject({ status, body: expect.stringContaining(words) });
});

it("keeps the scripts in an image from running", async () => {
  const { headers } = await ask(await started(0), { path: "/a.svg" });
  expect(headers).toMatchObject({ "content-type": "image/svg+xml", "content-security-policy": "sandbox" });
});

it.each([
  ["/increments", "/increments/"],
  ["/decisions", "/decisions.html"],
  ["/decisions/", "/decisions.html"],
  [encodeURI("/docs/設計 1"), encodeURI("/docs/設計 1.html")],
])("sends %s on to %s", async (path, location) => {
  const server = await started(0);
  server.publish(
    served({ ...FILES, "increments/index.html": "<body>All</body>", "decisions.html": "<body>Log</body>" }),
  );
  expect(await ask(server, { path })).toMatchObject({ status: 302, headers: { location } });
});

it("reloads only for a site that differs", async () => {
  const server = await started(0);
  expect(server.publish(served(FILES))).toBe(false);
  expect(server.publish(served({ ...FILES, "a.svg": "<svg></svg>" }))).toBe(true);
});

it("moves to a free port, unless the port was asked for", async () => {
  const [first, second] = [await started(undefined), await started(undefined)];
  expect(second.url).not.toBe(first.url);
  await expect(startSiteServer(Number(new URL(first.url).port))).rejects.toThrow("is in use");
});
