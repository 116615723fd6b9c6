import { looseName } from "../src/site/search/words.ts";
import { element } from "./parts/element.js";
import { drawLines } from "./parts/graph-lines.js";
import { picker } from "./parts/graph-picker.js";

/** The cards that a side starts with, shared among its link words, and how many "more" adds. */
const FIRST = 8;
const MORE = 25;
const SIDES = { up: "Upstream", down: "Downstream", related: "Related" };

const data = globalThis.siteData.graph;
const nodes = data.nodes.map(([id, kind, title, status, href, steps]) => {
  return { id, kind, title, status, href, steps, hash: `#${encodeURIComponent(id)}` };
});
const notice = element("p", { class: "graph-notice", role: "status" });
const stage = element("div", { class: "graph-stage" });

const describe = ({ id, kind, title, status }, titleTag) => [
  element("span", { class: "graph-id" }, id),
  element(titleTag, { class: "graph-title", dir: "auto" }, title || id),
  element("span", { class: "graph-facts" }, [kind, status].filter(Boolean).join(" · ")),
];

function card(node) {
  const attributes = { class: "graph-node", href: node.hash, title: node.title, "data-id": node.id };
  const link = element("a", attributes, ...describe(node, "span"));
  const onward = node.steps.length - 1;
  if (onward > 0) link.lastChild.append(` · ${onward} other ${onward === 1 ? "link" : "links"}`);
  return element("li", {}, link);
}

function group(words, members, first) {
  const list = element("ul");
  const more = element("button", { type: "button", class: "graph-more" });
  const reveal = (count) => {
    const shown = list.children.length;
    const cards = members.slice(shown, shown + count).map(card);
    list.append(...cards);
    const left = members.length - list.children.length;
    more.hidden = left === 0;
    more.textContent = left > MORE ? `Show ${MORE} more of ${left}` : `Show ${left} more`;
    return cards[0].firstChild;
  };
  more.addEventListener("click", () => reveal(MORE).focus());
  // A button for one card would take the room of that card.
  reveal(members.length === first + 1 ? members.length : first);
  return element("div", {}, element("h3", { class: "graph-words" }, words), list, more);
}

function side(centre, name) {
  const groups = new Map();
  for (const [stepSide, words, number] of centre.steps) {
    if (stepSide === name) (groups.get(words) ?? groups.set(words, []).get(words)).push(nodes[number]);
  }
  if (groups.size === 0 && name === "related") return "";
  const first = Math.max(2, Math.floor(FIRST / groups.size));
  const body = [...groups]
    .sort(([, a], [, b]) => a.length - b.length)
    .map(([words, members]) => group(words, members, first));
  const count = [...groups.values()].reduce((sum, { length }) => sum + length, 0);
  const heading = element("h2", { class: "graph-side" }, `${SIDES[name]} · ${count || "none"}`);
  return element("div", { "data-side": name }, heading, ...body);
}

function show(centre) {
  const open = element("a", { href: centre.href }, "Open its page");
  const middle = element("div", { class: "graph-centre", tabindex: -1 }, ...describe(centre, "h2"), open);
  stage.replaceChildren(side(centre, "up"), middle, side(centre, "down"), side(centre, "related"));
  drawLines(stage);
  return middle;
}

function idInAddress() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

function follow(event) {
  const id = idInAddress();
  const name = looseName(id);
  const exact = nodes.find((node) => node.id === id);
  // The skip link, for one, changes the hash without naming an artifact.
  if (event && !exact && document.getElementById(id)) return;
  const node = exact ?? (name ? nodes.find((each) => looseName(each.id) === name) : undefined);
  notice.textContent = id && !node && !document.getElementById(id) ? `No artifact has the ID “${id}”.` : "";
  const middle = show(node ?? nodes[data.start]);
  if (!event) return;
  middle.focus({ preventScroll: true });
  middle.scrollIntoView({ block: "nearest" });
}

const hint = "Arrows run from an artifact to what rests on it. Choose a card to move it to the centre.";
document.getElementById("graph").append(element("p", { class: "graph-hint" }, hint), picker(nodes), notice, stage);
follow();
addEventListener("hashchange", follow);
new ResizeObserver(() => drawLines(stage)).observe(stage);
