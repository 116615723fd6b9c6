import { looseName } from "../../src/site/search/words.ts";
import { element } from "./element.js";

const SHOWN = 8;

function matching(named, query) {
  const name = looseName(query);
  const words = name.split(" ").filter(Boolean);
  const rank = ({ id }) => (id === name ? 0 : id.startsWith(name) ? 1 : 2);
  return named
    .filter(({ all }) => words.length > 0 && words.every((word) => all.includes(` ${word}`)))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ node }) => node);
}

/** A field that lists the artifacts whose ID, title or kind fits. Enter takes the first. */
export function picker(nodes) {
  const input = element("input", { type: "search", placeholder: "An ID or a title", autocomplete: "off" });
  const list = element("ul");
  const status = element("p", { role: "status" });
  const form = element("form", { class: "graph-picker" }, element("label", {}, "Centre on", input), list, status);
  let named;

  function update() {
    named ??= nodes.map((node) => ({
      node,
      id: looseName(node.id),
      all: ` ${looseName(`${node.id} ${node.title} ${node.kind}`)}`,
    }));
    const found = matching(named, input.value);
    const item = ({ id, title, hash }) =>
      element("li", {}, element("a", { href: hash }, element("b", {}, id), " ", title));
    list.replaceChildren(...found.slice(0, SHOWN).map(item));
    if (found.length > SHOWN) status.textContent = `The first ${SHOWN} of ${found.length}.`;
    else status.textContent = input.value.trim() && found.length === 0 ? "No artifact fits." : "";
  }

  function clear() {
    input.value = "";
    update();
  }

  input.addEventListener("input", update);
  list.addEventListener("click", () => setTimeout(clear));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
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
