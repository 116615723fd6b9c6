import { looseName } from "../../src/site/search/words.ts";
import { element } from "./element.js";
import { hashOf, nodesNear } from "./graph-data.js";
import { load } from "./load.js";

const SHOWN = 8;

const withWords = (nodes) =>
  nodes.map((node) => ({
    node,
    id: looseName(node.id),
    all: ` ${looseName(`${node.id} ${node.title} ${node.kind}`)}`,
  }));

let wholes;

/** Stories, criteria and tasks are too many to load, so they are found once their increment is typed: `7/t1`. */
async function candidatesFor(query) {
  if (query.includes("/")) return withWords(await nodesNear(query));
  wholes ??= withWords(await load("graph/names"));
  return wholes;
}

async function matching(query) {
  const name = looseName(query);
  const words = name.split(" ").filter(Boolean);
  if (words.length === 0) return [];
  const rank = ({ id }) => Number(id !== name) + Number(!id.startsWith(name));
  return (await candidatesFor(query))
    .filter(({ all }) => words.every((word) => all.includes(` ${word}`)))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ node }) => node);
}

/** A field that lists the artifacts whose ID, title or kind fits. Enter takes the first. */
export function picker() {
  const input = element("input", {
    type: "search",
    placeholder: "An ID, a title, or 7/T-1",
    autocomplete: "off",
  });
  const list = element("ul");
  const status = element("p", { role: "status" });
  const form = element("form", { class: "graph-picker" }, element("label", {}, "Centre on", input), list, status);
  let updated;

  async function update() {
    const query = input.value;
    const found = await matching(query).catch(() => []);
    if (query !== input.value) return;
    const item = ({ id, title }) =>
      element("li", {}, element("a", { href: hashOf(id) }, element("b", {}, id), " ", title));
    list.replaceChildren(...found.slice(0, SHOWN).map(item));
    if (found.length > SHOWN) status.textContent = `The first ${SHOWN} of ${found.length}.`;
    else status.textContent = input.value.trim() && found.length === 0 ? "No artifact fits." : "";
  }

  function clear() {
    input.value = "";
    update();
  }

  input.addEventListener("input", () => {
    updated = update();
  });
  list.addEventListener("click", () => setTimeout(clear));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await updated;
    list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, Escape: 0 }[event.key];
    if (step === undefined || event.isComposing) return;
    event.preventDefault();
    const stops = [input, ...list.querySelectorAll("a")];
    stops[step && stops.indexOf(event.target) + step]?.focus();
    if (step === 0) clear();
  });
  return form;
}
