import { element } from "./parts/element.js";
import { findNode, hashOf } from "./parts/graph-data.js";
import { drawLines } from "./parts/graph-lines.js";
import { picker } from "./parts/graph-picker.js";

/** The cards that a side starts with, shared among its link words, and how many "more" adds. */
const FIRST = 8;
const MORE = 25;
const SIDES = { up: "Upstream", down: "Downstream", related: "Related" };

const graph = document.getElementById("graph");
const notice = element("p", { class: "graph-notice", role: "status" });
const stage = element("div", { class: "graph-stage" });

function reportFailure() {
  notice.textContent = "A part of the graph did not load. Reload the page to try again.";
}

const describe = ({ id, kind, title, status }, titleTag) => [
  element("span", { class: "graph-id" }, id),
  element(titleTag, { class: "graph-title", dir: "auto" }, title || id),
  element("span", { class: "graph-facts" }, [kind, status].filter(Boolean).join(" · ")),
];

function card(node) {
  const attributes = { class: "graph-node", href: hashOf(node.id), title: node.title, "data-id": node.id };
  const link = element("a", attributes, ...describe(node, "span"));
  const onward = node.steps.length - 1;
  if (onward > 0) link.lastChild.append(` · ${onward} other ${onward === 1 ? "link" : "links"}`);
  return element("li", {}, link);
}

async function group(words, ids, first) {
  const list = element("ul");
  const more = element("button", { type: "button", class: "graph-more" });
  let shown = 0;
  async function reveal(count) {
    const next = ids.slice(shown, shown + count);
    shown += next.length;
    const cards = (await Promise.all(next.map(findNode))).map(card);
    list.append(...cards);
    const left = ids.length - shown;
    more.hidden = left === 0;
    more.textContent = left > MORE ? `Show ${MORE} more of ${left}` : `Show ${left} more`;
    return cards[0]?.firstChild;
  }
  more.addEventListener("click", () => reveal(MORE).then((link) => link?.focus(), reportFailure));
  // A button for one card would take the room of that card.
  await reveal(ids.length === first + 1 ? ids.length : first);
  return element("div", {}, element("h3", { class: "graph-words" }, words), list, more);
}

async function side(centre, name) {
  const steps = centre.steps.filter(([each]) => each === name);
  if (steps.length === 0 && name === "related") return "";
  const byWords = Map.groupBy(steps, ([, words]) => words);
  const first = Math.max(2, Math.floor(FIRST / byWords.size));
  const smallestFirst = [...byWords].sort(([, a], [, b]) => a.length - b.length);
  const groups = smallestFirst.map(([words, some]) =>
    group(
      words,
      some.map(([, , id]) => id),
      first,
    ),
  );
  const heading = element("h2", { class: "graph-side" }, `${SIDES[name]} · ${steps.length || "none"}`);
  return element("div", { "data-side": name }, heading, ...(await Promise.all(groups)));
}

function idInAddress() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

/** Shows the neighbourhood of the node that the address names. */
async function follow(takesFocus) {
  const id = idInAddress();
  const named = id ? await findNode(id) : undefined;
  // The skip link, for one, changes the hash without naming an artifact.
  const isElsewhere = !named && document.getElementById(id) !== null;
  if (isElsewhere && stage.hasChildNodes()) return;
  const centre = named ?? (await findNode(graph.dataset.start));
  const [up, down, related] = await Promise.all(Object.keys(SIDES).map((name) => side(centre, name)));
  // The reader may have gone on while the data was loading.
  if (id !== idInAddress()) return;
  notice.textContent = id && !named && !isElsewhere ? `No artifact has the ID “${id}”.` : "";
  const open = element("a", { href: centre.href }, "Open its page");
  const middle = element("div", { class: "graph-centre", tabindex: -1 }, ...describe(centre, "h2"), open);
  stage.replaceChildren(up, middle, down, related);
  drawLines(stage);
  if (!takesFocus) return;
  middle.focus({ preventScroll: true });
  middle.scrollIntoView({ block: "nearest" });
}

const hint = "Arrows run from an artifact to what rests on it. Choose a card to move it to the centre.";
graph.append(element("p", { class: "graph-hint" }, hint), picker(), notice, stage);
follow(false).catch(reportFailure);
addEventListener("hashchange", () => follow(true).catch(reportFailure));
new ResizeObserver(() => stage.hasChildNodes() && drawLines(stage)).observe(stage);
