import { describe, expect, it, onTestFinished } from "vitest";
import { LostReply, transport } from "../../src/trackers/transport/transport.js";
import { serve } from "../support/loopback.js";

const TOKEN = "s3cr3t/t0ken";
const OK = { status: 200, body: { id: 1 } };
const READ = { method: "GET", path: "/items" } as const;
const WRITE = { method: "PATCH", path: "/items/1", body: { title: "Cart" } } as const;
const CREATE = { method: "POST", path: "/items", body: { title: "Cart" }, once: true } as const;
const NOON = "Sat, 14 Mar 2026 12:00:00 GMT";
const NOON_EPOCH = Date.parse(NOON) / 1000;

const endpoint = (base, token = TOKEN) => ({
  service: "Shop",
  base,
  headers: { Authorization: `Bearer ${token}` },
  secrets: [token],
});

/** Gives these replies in turn, and the last one from then on. */
async function answering(replies, pace = {}) {
  const server = await serve((request) => {
    const reply = replies[Math.min(server.requests.length, replies.length) - 1];
    return typeof reply === "function" ? reply(request) : reply;
  });
  onTestFinished(server.close);
  const waits: number[] = [];
  const told: string[] = [];
  const send = transport(endpoint(`${server.url}/api/`), {
    sleep: async (time) => void waits.push(Math.ceil(time / 1000)),
    progress: (message) => told.push(message),
    ...pace,
  });
  return { ...server, send, waits, told };
}

const failure = (promise) => promise.then(() => expect.unreachable("It did not fail.")).catch((thrown) => thrown);
const ruleOf = async (promise) => (await failure(promise)).findings[0].rule;

describe("requests", () => {
  it("carry the token, JSON and an encoded query below the base", async () => {
    const { send, requests } = await answering([OK]);
    expect((await send({ ...WRITE, query: { q: "a&b=#c" } })).body).toEqual({ id: 1 });
    expect(requests[0]).toMatchObject({ body: WRITE.body, headers: { authorization: `Bearer ${TOKEN}` } });
    expect(requests[0]?.url.pathname).toBe("/api/items/1");
    expect([...(requests[0]?.url.searchParams ?? [])]).toEqual([["q", "a&b=#c"]]);
  });

  it("go one at a time, also after a failure", async () => {
    const { send, requests } = await answering([{ status: 502 }, { status: 400 }, OK]);
    const results = await Promise.allSettled([send(READ), send(WRITE)]);
    expect(results.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
    expect(requests.map(({ method }) => method)).toEqual(["GET", "GET", "PATCH"]);
  });

  it("return a status that was asked for", async () => {
    const { send } = await answering([{ status: 404 }]);
    expect((await send({ ...READ, accept: [404] })).status).toBe(404);
    expect(await ruleOf(send(READ))).toBe("tracker-failed");
  });

  it.each([READ, WRITE])("that are safe to repeat are tried four times: $method", async (request) => {
    const { send, requests } = await answering([{ status: 503 }]);
    expect(await ruleOf(send(request))).toBe("tracker-unreachable");
    expect(requests).toHaveLength(4);
  });
});

describe("a create", () => {
  it.each([
    ["a 500", { status: 500 }],
    ["a 503 that invites another try", { status: 503, headers: { "retry-after": "1" } }],
    ["half a reply", { status: 201, body: '{"id":' }],
    ["a 303", { status: 303, headers: { location: "/api/items/1" } }],
  ])("is not sent again after %s", async (_, reply) => {
    const { send, requests } = await answering([reply, OK]);
    await expect(send(CREATE)).rejects.toBeInstanceOf(LostReply);
    expect(requests).toHaveLength(1);
  });

  it("is not sent again after a reset, as a read is", async () => {
    const { send, requests, dropReplyTo } = await answering([OK]);
    dropReplyTo(() => true);
    await expect(send(CREATE)).rejects.toBeInstanceOf(LostReply);
    expect(requests).toHaveLength(1);
    dropReplyTo(() => true);
    expect((await send(READ)).status).toBe(200);
  });

  it("is lost when no reply comes", async () => {
    const { send } = await answering([() => new Promise(() => {})], { timeout: 30 });
    await expect(send(CREATE)).rejects.toBeInstanceOf(LostReply);
  });

  it("plainly fails when the connection is refused", async () => {
    const { send, close } = await answering([OK]);
    await close();
    expect(await ruleOf(send(CREATE))).toBe("tracker-unreachable");
  });
});

describe("rate limits", () => {
  const spent = (reset) => ({ date: NOON, "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(reset) });

  it("wait longer each time that the service names no wait", async () => {
    const { send, waits } = await answering([{ status: 429 }, { status: 429 }, { status: 429 }, OK]);
    await send(READ);
    expect(waits).toEqual([60, 120, 180]);
  });

  it.each([
    [429, { "retry-after": "7" }, 7],
    [429, { date: NOON, "retry-after": "Sat, 14 Mar 2026 12:00:20 GMT" }, 20],
    [429, { date: NOON, "x-ratelimit-reset": "2026-03-14T12:00:30Z" }, 30],
    [429, {}, 60],
    [429, { ...spent(NOON_EPOCH + 3300), "x-ratelimit-remaining": "4000" }, 60],
    [403, { "retry-after": "9" }, 9],
    [403, spent(NOON_EPOCH + 40), 40],
  ])("hold back a create that got %i with %o", async (status, headers, seconds) => {
    const { send, waits, told, requests } = await answering([{ status, headers }, OK]);
    expect((await send(CREATE)).status).toBe(200);
    expect(waits).toEqual([seconds]);
    expect(told).toEqual([`Waiting ${seconds} seconds for Shop's rate limit.`]);
    expect(requests).toHaveLength(2);
  });

  it.each([
    [{ "retry-after": "5" }, [5]],
    [{ "retry-after": "0" }, []],
    [{ "retry-after": "soon" }, []],
    [spent(NOON_EPOCH + 12), [12]],
    [{ ...spent(NOON_EPOCH + 12), "x-ratelimit-remaining": "3" }, []],
  ])("on a 200 with %o delay only the next request", async (headers, expected) => {
    const { send, waits, requests } = await answering([{ ...OK, headers }, OK]);
    await send(CREATE);
    expect(waits).toEqual([]);
    await send(READ);
    expect(waits).toEqual(expected);
    expect(requests).toHaveLength(2);
  });

  it("are not waited out for an hour, and nothing more is sent", async () => {
    const { send, waits, requests } = await answering([{ status: 403, headers: spent(NOON_EPOCH + 3600) }]);
    expect((await failure(send(CREATE))).message).toBe("Shop's rate limit is used up for the next 60 minutes.");
    expect(await ruleOf(send(READ))).toBe("tracker-rate-limit");
    expect([waits.length, requests.length]).toEqual([0, 1]);
  });

  it("are not waited out for ever", async () => {
    const { send, waits } = await answering([{ status: 429, headers: { "retry-after": "0" } }]);
    expect(await ruleOf(send(READ))).toBe("tracker-rate-limit");
    expect(waits).toEqual([1, 2, 4, 8, 16]);
  });

  it("are not mistaken for a missing permission", async () => {
    const { send, waits } = await answering([{ status: 403, headers: { "retry-after": "0" } }]);
    expect(await ruleOf(send(READ))).toBe("tracker-failed");
    expect(waits).toEqual([]);
  });
});

describe("the token", () => {
  it.each([301, 307, 308])("follows a %i within the origin, and a write stays a write", async (status) => {
    const { send, requests } = await answering([{ status, headers: { location: "/api/moved" } }, OK]);
    await send(WRITE);
    expect(requests[1]).toMatchObject({ method: "PATCH", body: WRITE.body });
    expect(requests[1]?.url.pathname).toBe("/api/moved");
  });

  it("follows no circle of redirects", async () => {
    const { send } = await answering([{ status: 302, headers: { location: "/api/items" } }]);
    expect((await failure(send(READ))).message).toContain("in a circle");
  });

  it("goes to no other origin, by a redirect or by a URL in a reply", async () => {
    const other = await answering([OK]);
    const { send, url } = await answering([{ status: 307, headers: { location: other.url } }, OK]);
    expect(await ruleOf(send(CREATE))).toBe("tracker-sign-in");
    expect(await ruleOf(send({ ...READ, path: `${other.url}/items` }))).toBe("tracker-host");
    expect((await send({ ...READ, path: `${url}/next` })).status).toBe(200);
    expect(other.requests).toEqual([]);
  });

  it.each([{ status: 401 }, { status: 203, body: {} }, { status: 200, body: "\n<!DOCTYPE html><title>Sign in" }])(
    "is taken as refused on %o",
    async (reply) => expect(await ruleOf((await answering([reply])).send(CREATE))).toBe("tracker-sign-in"),
  );

  it.each([400, 401, 500])("is hidden when a %i echoes it", async (status) => {
    const message = `Bad\u001b[2J ${TOKEN} ${encodeURIComponent(TOKEN)} ${"x".repeat(365)}${TOKEN}`;
    const { send, told } = await answering([{ status, body: { message } }]);
    const printed = JSON.stringify([(await failure(send(READ))).findings, told]);
    expect(printed).toContain("Bad [2J *** ***");
    expect(printed).not.toContain("s3c");
  });

  it.each(["s3cr3t\nmore", "s3cr3t\0", "s3cr3t…"])("is not shown when it cannot be a header: %j", (token) => {
    expect(() => transport(endpoint("http://127.0.0.1", token))).toThrow(/^The token for Shop holds a line break/);
  });

  it.each([
    ["http://tracker.invalid", "plain http"],
    ["http://127.0.0.1.invalid", "plain http"],
    ["https://dev:s3cr3t@tracker.invalid", "name or password"],
    ["tracker.invalid", "not a URL"],
  ])("is not given to %s", (base, why) => expect(() => transport(endpoint(base))).toThrow(why));
});
