import { cpus, machine, release, totalmem, type } from "node:os";
import { git } from "./processes.mjs";

const MAX_GROWTH = 12;
const MAX_MEGABYTES = 512;

const count = (number) => Math.round(Number(number)).toLocaleString("en-US");
const judged = (text, missed) => (missed ? `**${text} MISS**` : text);
const line = (cells) => `| ${cells.join(" | ")} |`;
const table = (head, rows) => [head, head.map(() => "---"), ...rows].map(line).join("\n");

function timing(result, target = Number.POSITIVE_INFINITY) {
  if (!result) return "–";
  if (result.failed) return "**FAILED**";
  const starts = judged(result.starts.toFixed(result.starts < 10 ? 2 : 1), result.starts > target);
  return `${starts} (${count(result.ms)} ms${result.runs < 3 ? `, n=${result.runs}` : ""})`;
}

function growth({ 1000: small, 10000: large }) {
  const factor = large?.starts / small?.starts;
  return factor ? judged(`${factor.toFixed(1)}×`, factor > MAX_GROWTH) : "–";
}

const memory = (result) =>
  result?.megabytes ? judged(count(result.megabytes), result.megabytes > MAX_MEGABYTES) : "–";

/** `rows` are those of rows.mjs, each with its `results` by column. `columns` maps those keys to headings. */
export function timings(rows, columns) {
  const keys = [...columns.keys()];
  const head = ["Starts of node", ...columns.values(), "Target", "Growth", "Peak MB"];
  const cells = ({ name, targets = {}, results }) => [
    name,
    ...keys.map((key) => timing(results[key], targets[key])),
    Object.entries(targets)
      .map(([key, target]) => `${target} ${key === "real" ? "on the real one" : `at ${count(key)}`}`)
      .join("; ") || "–",
    growth(results),
    memory(results[keys.findLast((key) => results[key])]),
  ];
  return table(head, rows.map(cells));
}

/** A line for each comparison with a peer. */
export function comparisons(rows) {
  const describe = ({ name, peer, ours, theirs, target }) => {
    if (!theirs) return `- ${name}: ${timing(ours)}.`;
    const factor = theirs.starts / ours.starts;
    const faster = judged(`${factor.toFixed(1)} times faster`, factor < target);
    return `- ${name}, ${timing(ours)}, is ${faster} than ${peer}, ${timing(theirs)}. The target is ${target} times.`;
  };
  return rows.map(describe).join("\n");
}

export function describeMachine(results) {
  const starts = results.flatMap((result) => result?.nodeMs ?? []);
  const hardware = `${cpus().length} × ${cpus()[0]?.model.trim()} (${machine()}), ${count(totalmem() / 2 ** 30)} GB`;
  const software = `${type()} ${release()}, Node.js ${process.version}, ${git(".", "--version")}`;
  const range = `${count(Math.min(...starts))} to ${count(Math.max(...starts))} ms`;
  return `Machine: ${hardware}, ${software}.${starts.length > 0 ? ` A start of node took ${range}.` : ""}`;
}
