import { cpus, machine, release, totalmem, type } from "node:os";
import { git } from "./processes.mjs";

const MAX_GROWTH = 12;
const MAX_MEGABYTES = 512;

const count = (number) => Math.round(Number(number)).toLocaleString("en-US");
const judged = (text, missed) => (missed ? `**${text} MISS**` : text);
const line = (cells) => `| ${cells.join(" | ")} |`;
const table = (head, rows) => [head, head.map(() => "---"), ...rows].map(line).join("\n");

function timing(result, target = Number.POSITIVE_INFINITY) {
  if (!result) return "not run";
  if (result.failed) return "**FAILED**";
  const starts = judged(result.starts.toFixed(result.starts < 10 ? 2 : 1), result.starts > target);
  return `${starts} (${count(result.ms)} ms, n=${result.runs})`;
}

function growth({ 1000: small, 10000: large }) {
  const factor = large?.starts / small?.starts;
  return factor ? judged(`${factor.toFixed(1)}×`, factor > MAX_GROWTH) : "–";
}

const memory = (result) =>
  result?.megabytes ? judged(count(result.megabytes), result.megabytes > MAX_MEGABYTES) : "–";

/** `rows` are those of rows.mjs, each with its `results` by size. */
export function timings(rows, sizes) {
  const head = [
    "Starts of node",
    ...sizes.map(count),
    "Target",
    "Growth",
    `Peak MB at ${sizes.map(count).join(" / ")}`,
  ];
  const cells = ({ name, targets, results }) => [
    name,
    ...sizes.map((size) => timing(results[size], targets[size])),
    Object.entries(targets)
      .map(([size, target]) => `${target} at ${count(size)}`)
      .join("; ") || "–",
    growth(results),
    sizes.map((size) => memory(results[size])).join(" / "),
  ];
  return table(head, rows.map(cells));
}

export function comparisons(rows) {
  const cells = ({ name, peer, ours, theirs, target }) => {
    const factor = theirs?.starts / ours.starts;
    const faster = factor ? judged(`${factor.toFixed(1)}×`, factor < target) : "–";
    const peaks = `${memory(ours)} / ${theirs?.megabytes ? count(theirs.megabytes) : "–"}`;
    return [name, timing(ours), peer, timing(theirs), faster, target ? `${target}×` : "–", peaks];
  };
  const head = ["Command", "Starts", "Compared with", "Starts", "Faster by", "Target", "Peak MB, ours / theirs"];
  return table(head, rows.map(cells));
}

export function describeMachine(results) {
  const starts = results.flatMap((result) => result?.nodeMs ?? []);
  const hardware = `${cpus().length} × ${cpus()[0]?.model.trim()} (${machine()}), ${count(totalmem() / 2 ** 30)} GB`;
  const software = `${type()} ${release()}, Node.js ${process.version}, ${git(".", "--version")}`;
  const range = `${count(Math.min(...starts))} to ${count(Math.max(...starts))} ms`;
  return `Machine: ${hardware}, ${software}.${starts.length > 0 ? ` A start of node took ${range}.` : ""}`;
}
