import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** A pace that waits for nothing and says nothing. */
export const quick = { sleep: async () => {}, progress: () => {} };

function parsed(body) {
  try {
    return JSON.parse(body);
  } catch {
    return body || undefined;
  }
}

/**
 * Serves on a free port of 127.0.0.1. The handler gets `{ method, url, headers, body }` and returns
 * `{ status, body?, headers? }`. A body that is a string is sent as it is, and any other as JSON.
 */
export async function serve(handler) {
  const requests: { method: string; url: URL; headers; body }[] = [];
  const drops: ((request) => boolean)[] = [];
  const server = createServer(async (incoming, response) => {
    try {
      const { method = "GET", headers } = incoming;
      const request = { method, url: new URL(url + incoming.url), headers, body: parsed(await text(incoming)) };
      requests.push(request);
      const reply = await handler(request);
      const drop = drops.findIndex((match) => match(request));
      if (drop >= 0) {
        drops.splice(drop, 1);
        return void incoming.socket.destroy();
      }
      const isJson = reply.body !== undefined && typeof reply.body !== "string";
      if (isJson) response.setHeader("content-type", "application/json");
      response.writeHead(reply.status, reply.headers).end(isJson ? JSON.stringify(reply.body) : reply.body);
    } catch (failure) {
      // Not a 5xx, which would be tried again and could hide the fault.
      response.writeHead(418).end(JSON.stringify({ message: `The test's server threw: ${failure}` }));
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  return {
    url,
    requests,
    /** The next request that matches is handled, and its connection is then cut. */
    dropReplyTo: (match: (request) => boolean) => void drops.push(match),
    close: () =>
      new Promise<void>((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
