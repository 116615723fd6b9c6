import { findPages, PAGES_PER_FILE } from "../src/site/search/query.ts";
import { marked, snippet } from "../src/site/search/snippet.ts";
import { looseName } from "../src/site/search/words.ts";
import { element } from "./parts/element.js";

const SHOWN = 12;
const root = document.documentElement.dataset.root ?? "";
const loading = new Map();

/** By a script element, since file:// has no fetch. A failure is tried again at the next key. */
function load(name) {
  const start = (resolve, reject) => {
    const script = element("script", { src: `${root}assets/${name}.js` });
    script.onload = () => resolve(globalThis.siteData[name]);
    script.onerror = () => {
      loading.delete(name);
      reject(new Error(`${script.src} did not load`));
    };
    document.head.append(script);
  };
  if (!loading.has(name)) loading.set(name, new Promise(start));
  return loading.get(name);
}

const highlighted = (text, query) =>
  marked(text, query).map((piece, at) => (at % 2 ? element("mark", {}, piece) : piece));

function option(index, page, query) {
  const [path, title, section, id, status] = index.pages[page];
  const passage = element("span", { class: "search-snippet", dir: "auto" });
  // Where the title already shows why the page was found, its opening says more than some later mention.
  const sought = ` ${looseName(`${id} ${title}`)}`.includes(` ${looseName(query).trimEnd()}`) ? "" : query;
  load(`search-text/${Math.floor(page / PAGES_PER_FILE)}`).then(
    (texts) => passage.append(...highlighted(snippet(texts[page % PAGES_PER_FILE], sought), query)),
    () => passage.remove(),
  );
  const href = root + path.split("/").map(encodeURIComponent).join("/");
  return element(
    "a",
    { role: "option", id: `search-option-${page}`, href, tabindex: -1, "aria-selected": false },
    element("span", { class: "search-title", dir: "auto" }, ...highlighted(title, query)),
    element("span", { class: "search-facts" }, [section, id, status].filter(Boolean).join(" · ")),
    passage,
  );
}

function summary(count, query) {
  if (count === 0) return `Nothing found for “${query}”.`;
  if (count > SHOWN) return `The best ${SHOWN} of ${count} pages`;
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

  function show(options, message) {
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    list.scrollTop = 0;
    status.textContent = message;
    popup.classList.toggle("open", message !== "");
    input.setAttribute("aria-expanded", options.length > 0);
    choose(options[0]);
  }

  const close = () => show([], "");

  async function update() {
    const index = await load("search-index").catch(() => undefined);
    // Read after the wait: the reader may have typed on, or left.
    const query = input.value.trim();
    if (!query || document.activeElement !== input) return close();
    if (!index) return show([], "The search index did not load. Reload the page to try again.");
    const pages = findPages(index, query);
    show(
      pages.slice(0, SHOWN).map((page) => option(index, page, query)),
      summary(pages.length, query),
    );
  }

  function move(forwards) {
    if (!chosen) return update();
    choose(forwards ? (chosen.nextSibling ?? list.firstChild) : (chosen.previousSibling ?? list.lastChild));
    chosen.scrollIntoView({ block: "nearest" });
  }

  const keys = {
    ArrowDown: () => move(true),
    ArrowUp: () => move(false),
    Enter: () => updated?.then(() => chosen?.click()),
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
