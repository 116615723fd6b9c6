import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { codeOf, messageOf, refusal } from "../../base/lib/findings.js";
import { FRONT_PAGE, hrefBetween } from "../page.js";
import { EVENTS, RELOAD, RELOAD_SCRIPT, withReload } from "./reload.js";

const LOOPBACK = "127.0.0.1";
const DEFAULT_PORT = 4747;

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".avif": "image/avif",
  ".bmp": "image/bmp",
  ".ico": "image/x-icon",
};

const HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  // The search index is a script, which a page of any origin could otherwise load and read.
  "cross-origin-resource-policy": "same-origin",
};

export interface ServedFiles {
  /** Differs between two sites that differ. */
  version: string;
  has(path: string): boolean;
  get(path: string): Promise<string | Buffer | undefined>;
}

export interface SiteServer {
  url: string;
  /** Serves these files from now on. Returns whether they differ from the last, in which case open pages reload. */
  publish(files: ServedFiles): boolean;
  /** Tells open pages why they are out of date, until the next `publish`. */
  showProblem(problem: string): void;
  close(): void;
}

/** Any other name is a web page that has pointed its own domain at this machine. The port is free, for tunnels. */
const isLocal = (host = ""): boolean => /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i.test(host);

function pathOf(url = ""): string | undefined {
  try {
    const path = decodeURIComponent(url.split("?", 1)[0] ?? "");
    return (path.endsWith("/") ? `${path}index.html` : path).slice(1);
  } catch {
    return undefined;
  }
}

/** As static hosts do it: `increments` is that folder's index, and `decisions` or `decisions/` is `decisions.html`. */
function otherSpellings(path: string): string[] {
  const stem = path.replace(/\/index\.html$/, "").normalize("NFC");
  return [stem, `${stem}/index.html`, `${stem}.html`];
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, LOOPBACK), "listening");
  } catch (cause) {
    if (codeOf(cause) !== "EADDRINUSE" && codeOf(cause) !== "EACCES") throw cause;
    if (port === undefined) return listen(server, 0);
    const why = codeOf(cause) === "EACCES" ? "is not open to this user" : "is in use";
    throw refusal("port-unavailable", `Port ${port} ${why}.`, { fix: "Name another, or leave --port out." });
  }
}

const NOT_FOUND = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Not found</title>
<body><main><h1>Not found</h1><p>The site has no such page. <a href="/">Go to the front page</a>.</p></main></body></html>`;

/** Serves a site from memory. No requested path reaches the disk, so none can reach beyond the site. */
export async function startSiteServer(port: number | undefined): Promise<SiteServer> {
  let files: ServedFiles | undefined;
  let state = { version: "", problem: "" };
  const listeners = new Set<ServerResponse>();
  const sendState = (listener: ServerResponse): boolean => listener.write(`data: ${JSON.stringify(state)}\n\n`);

  async function answer({ method, url, headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    // Taken now, so that a page which a rebuild overtakes reloads itself.
    const { version } = state;
    const send = (status: number, extension: string, body: string | Buffer, more = {}): void => {
      const type = TYPES[extension] ?? "application/octet-stream";
      // An image that is opened by itself must not run the scripts in it.
      const inert = extension === ".svg" && { "content-security-policy": "sandbox" };
      response.writeHead(status, { ...HEADERS, ...inert, ...more, "content-type": type });
      response.end(extension === ".html" ? withReload(body.toString(), version) : body);
    };
    const path = pathOf(url);
    if (!isLocal(headers.host)) return send(403, ".txt", `Open this site as ${LOOPBACK} or localhost.\n`);
    if (method !== "GET" && method !== "HEAD") return send(405, ".txt", "Read only.\n", { allow: "GET, HEAD" });
    if (path === undefined) return send(400, ".txt", "This address is malformed.\n");
    if (path === RELOAD) return send(200, ".js", RELOAD_SCRIPT);
    if (path === EVENTS && method === "GET") {
      listeners.add(response.writeHead(200, { ...HEADERS, "content-type": "text/event-stream" }));
      response.on("close", () => listeners.delete(response));
      return void sendState(response);
    }
    const file = await files?.get(path);
    if (file !== undefined) return send(200, extname(path).toLowerCase(), file);
    const meant = otherSpellings(path).find((each) => files?.has(each));
    if (meant === undefined) return send(404, ".html", NOT_FOUND);
    // A redirect, so that the page's relative links start from the right folder.
    const location = `/${hrefBetween(FRONT_PAGE, meant).replace(/(?<=^|\/)index\.html$/, "")}`;
    send(302, ".txt", "", { location });
  }

  const server = createServer((request, response) =>
    answer(request, response).catch((cause) => {
      response.writeHead(500, { ...HEADERS, "content-type": TYPES[".txt"] });
      response.end(`This could not be made: ${messageOf(cause)}\n`);
    }),
  );
  await listen(server, port);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    publish(next) {
      const before = state.version;
      files = next;
      state = { version: next.version, problem: "" };
      listeners.forEach(sendState);
      return state.version !== before;
    },
    showProblem(problem) {
      state = { ...state, problem };
      listeners.forEach(sendState);
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
