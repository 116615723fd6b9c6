import { type Command, InvalidArgumentError, Option } from "commander";
import { badInput, type Finding, plural } from "../../base/lib/findings.js";
import { SITE } from "../../base/project/paths.js";
import { applySiteEdits, planSiteEdits, siteFolder } from "../../site/folder.js";
import type { Site } from "../../site/site.js";
import { type Call, respond } from "../command.js";
import { asFailure, type Reply, show } from "../output.js";
import { reportProgress } from "../progress.js";
import { dim, tick } from "../style.js";
import { addDryRun, type DryRunOption, withEdits } from "../writing.js";

interface Options extends DryRunOption {
  out?: string;
  public?: boolean;
  serve?: boolean;
  port?: number;
}

function portOf(typed: string): number {
  if (/^\d{1,5}$/.test(typed) && Number(typed) < 65_536) return Number(typed);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

export function define(command: Command): void {
  addDryRun(command)
    .option("--out <dir>", `the folder to build in: new, empty, or made by sw site (default: ${SITE})`)
    .option("--public", "publish .specweave/docs/public/ and nothing else")
    .addOption(new Option("--serve", "serve on this machine, and reload after every change").conflicts("dryRun"))
    .option("--port <number>", "the port for --serve (default: 4747, or a free one)", portOf);
  respond<Options>(command, ["sw site --serve", "sw site --public --out _site"], async (call) => {
    if (call.options.serve) return serve(call);
    if (call.options.port === undefined) return build(call);
    throw badInput("usage", "--port is for --serve.", {
      fix: `Serve it:  sw site --serve --port ${call.options.port}`,
    });
  });
}

const nameOf = (options: Options): string => (options.public ? "the public site" : "the site");

async function build({ repo, options }: Call<Options>): Promise<Reply> {
  const folder = siteFolder(repo, options.out);
  const { buildSite } = await import("../../site/site.js");
  const request = { public: options.public === true, onProgress: reportProgress };
  const { files, pages, findings } = await buildSite(repo, request);
  const planned = planSiteEdits(folder, files);
  if (!options.dryRun) applySiteEdits(folder, planned, reportProgress);
  const edits = [
    ...planned.remove.map((path) => ({ kind: "remove" as const, path: `${folder.path}/${path}` })),
    ...[...planned.write.keys()].map((path) => ({ kind: "write" as const, path: `${folder.path}/${path}` })),
  ];
  const text = [tick(`Built ${nameOf(options)}: ${plural(pages, "page")}.`), `  Open ${folder.path}/index.html`];
  return withEdits({ data: { out: folder.path, pages }, findings, brief: true, text }, edits, options.dryRun);
}

/** Replies as soon as the site is up, and leaves the server running. With `--json` that reply is all that is printed. */
async function serve({ repo, options }: Call<Options>): Promise<Reply> {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  const { newFindings } = await import("../../site/site.js");
  const { previewSite } = await import("../../site/serve/preview.js");
  const say = (reply: Reply): void => void (options.json || show({ ...reply, brief: true }, false));
  let known: Finding[] = [];
  // The old warnings would bury the one that the last edit caused.
  const news = ({ findings }: Site): Finding[] => {
    const fresh = newFindings(findings, known);
    known = findings;
    return fresh;
  };
  const { url, site, ended } = await previewSite(repo.root, {
    public: options.public === true,
    port: options.port,
    folder: options.out === undefined ? undefined : siteFolder(repo, options.out),
    stop: stop.signal,
    onProgress: reportProgress,
    onRebuilt: (next) => say({ findings: news(next), text: [tick(`Rebuilt: ${plural(next.pages, "page")}.`)] }),
    onFailed: (cause) => say({ findings: asFailure(cause).findings, text: ["Still serving the last good site."] }),
  });
  ended.catch((cause) => {
    say({ findings: asFailure(cause).findings });
    process.exitCode = 1;
  });
  const text = [tick(`Serving ${nameOf(options)} at ${url}`), dim("Watching for changes. Stop with Ctrl+C.")];
  return { data: { url, pages: site.pages }, findings: news(site), brief: true, text };
}
