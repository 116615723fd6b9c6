import { findPages, PAGES_PER_FILE } from "../src/site/search/query.ts";
import { bestPassage, marked, snippet } from "../src/site/search/snippet.ts";
import { looseName } from "../src/site/search/words.ts";
import { element } from "./parts/element.js";
import { load, root } from "./parts/load.js";

/** How many results are shown at first, and added each time that the reader asks for more. */
const BATCH = 12;

const highlighted = (text, query) =>
  marked(text, query).map((piece, at) => (at % 2 ? element("mark", {}, piece) : piece));

/** For each result: settles once its link leads to the section or row that matches. */
const landings = new WeakMap();

function option(index, page, query) {
  const [path, title, section, id, status] = index.pages[page];
  const excerpt = element("span", { class: "search-snippet", dir: "auto" });
  const href = root + path.split("/").map(encodeURIComponent).join("/");
  const link = element(
    "a",
    { role: "option", id: `search-option-${page}`, href, tabindex: -1, "aria-selected": false },
    element("span", { class: "search-title", dir: "auto" }, ...highlighted(title, query)),
    element("span", { class: "search-facts" }, [section, id, status].filter(Boolean).join(" · ")),
    excerpt,
  );
  // Where the title already shows why the page was found, its opening says more than some later mention.
  const isInTitle = ` ${looseName(`${id} ${title}`)}`.includes(` ${looseName(query).trimEnd()}`);
  function land(passages) {
    const opening = passages.slice(0, 3).map(([, text]) => text);
    const [anchor, text] = (!isInTitle && bestPassage(passages, query)) || ["", opening.join(" ")];
    if (anchor) link.href = `${href}#${encodeURIComponent(anchor)}`;
    excerpt.append(...highlighted(snippet(text, isInTitle ? "" : query), query));
  }
  const landing = load(`search-text/${Math.floor(page / PAGES_PER_FILE)}`).then(
    (pages) => land(pages[page % PAGES_PER_FILE]),
    () => excerpt.remove(),
  );
  landings.set(link, landing);
  return link;
}

/** The results from `start` on: a batch of them, and then an option that puts the next batch in its own place. */
function options(index, pages, query, start, choose) {
  const batch = pages.slice(start, start + BATCH).map((page) => option(index, page, query));
  const left = pages.length - start - batch.length;
  if (left === 0) return batch;
  const attributes = { role: "option", id: "search-more", "aria-selected": false };
  const more = element("div", attributes, left > BATCH ? `Show ${BATCH} more of ${left}` : `Show ${left} more`);
  more.addEventListener("click", () => {
    const next = options(index, pages, query, start + BATCH, choose);
    more.replaceWith(...next);
    choose(next[0]);
  });
  return [...batch, more];
}

function summary(count, query) {
  if (count === 0) return `Nothing found for “${query}”.`;
  return count === 1 ? "1 page" : `${count} pages`;
}

function mount(box) {
  const input = element("input", {
    type: "text",
    role: "combobox",
    placeholder: "Search",
    maxlength: 200,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
    enterkeyhint: "go",
    "aria-label": "Search",
    "aria-autocomplete": "list",
    "aria-controls": "search-results",
    "aria-expanded": false,
    "aria-keyshortcuts": "/ Control+K Meta+K",
  });
  const list = element("div", { id: "search-results", role: "listbox", "aria-label": "Results", tabindex: -1 });
  const status = element("p", { role: "status" });
  const popup = element("div", { class: "search-popup" }, list, status);
  box.append(input, element("kbd", { "aria-hidden": true }, "/"), popup);
  let chosen;
  let updated;

  function choose(next) {
    chosen?.setAttribute("aria-selected", false);
    chosen = next;
    if (!chosen) return input.removeAttribute("aria-activedescendant");
    chosen.setAttribute("aria-selected", true);
    input.setAttribute("aria-activedescendant", chosen.id);
  }

  function show(results, message) {
    list.replaceChildren(...results);
    list.hidden = results.length === 0;
    list.scrollTop = 0;
    status.textContent = message;
    popup.classList.toggle("open", message !== "");
    input.setAttribute("aria-expanded", results.length > 0);
    choose(results[0]);
  }

  const close = () => show([], "");

  async function update() {
    const index = await load("search-index").catch(() => undefined);
    // Read after the wait: the reader may have typed on, or left.
    const query = input.value.trim();
    if (!query || document.activeElement !== input) return close();
    if (!index) return show([], "The search index did not load. Reload the page to try again.");
    const pages = findPages(index, query);
    show(options(index, pages, query, 0, choose), summary(pages.length, query));
  }

  function move(forwards) {
    if (!chosen) return update();
    choose(forwards ? (chosen.nextSibling ?? list.firstChild) : (chosen.previousSibling ?? list.lastChild));
    chosen.scrollIntoView({ block: "nearest" });
  }

  const keys = {
    ArrowDown: () => move(true),
    ArrowUp: () => move(false),
    async Enter() {
      await updated;
      const result = chosen;
      await landings.get(result);
      result?.click();
    },
    Escape() {
      if (popup.classList.contains("open")) return close();
      input.value = "";
      input.blur();
    },
  };

  for (const event of ["focus", "input"]) {
    input.addEventListener(event, () => {
      updated = update();
    });
  }
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    // While an input method composes, these keys choose among its candidates.
    if (event.isComposing || event.keyCode === 229 || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  // The input keeps the focus, or the results would be gone before the click lands.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  // A result in this very page loads nothing, so the list would stay open over it.
  list.addEventListener("click", ({ target }) => target.closest("a") && setTimeout(() => input.blur()));
  list.addEventListener("mousemove", ({ target }) => choose(target.closest("[role=option]") ?? chosen));
  document.addEventListener("keydown", (event) => {
    if (!isShortcut(event)) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  close();
}

function isShortcut({ key, ctrlKey, metaKey, shiftKey, target }) {
  if (ctrlKey || metaKey) return key?.toLowerCase() === "k" && !shiftKey;
  return key === "/" && !target.matches("textarea, select, input:not([type=checkbox], [type=radio])");
}

mount(document.getElementById("search"));
