import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { searchFiles } from "../../src/site/search/build-index.js";
import { findPages, PAGES_PER_FILE } from "../../src/site/search/query.js";
import { bestPassage, marked, snippet } from "../../src/site/search/snippet.js";
import { wordsOf } from "../../src/site/search/words.js";
import { allMade, bodyWith } from "../support/site.js";

const page = (title, text, id?) => ({
  path: `${title}.html`,
  title,
  section: "Docs",
  body: bodyWith({ text }),
  artifact: id && { id },
});

function loaded(pages) {
  const browser = {};
  for (const script of allMade(searchFiles({ pages })).values()) runInNewContext(script, browser);
  return browser.siteData;
}

const PAGES = [
  page("Notes", "ADR-0007 and ADR-0007 and ADR-0007 say why the queue, the queue and the queue exist."),
  page("Shard the store", "Later.", "ADR-0070"),
  page("Use a queue", "Orders wait.", "ADR-0007"),
  page("Chinese", "用户使用OAuth登录系统"),
  page("Japanese", "データベースを移行する"),
  page("Thai", "ระบบการชำระเงินออนไลน์"),
  page("Korean", "결제를 처리합니다"),
  page("Russian", "Учёт ПЛАТЕЖЕЙ"),
  page("Hindi", "भुगतान प्रणाली"),
  page("Accents", "Café Straße Łódź constructor"),
  page("Native", "In C++17."),
  page("Managed", "In C#, or c or d, see page#part."),
];

test.each([
  ["ADR-7", ["Use a queue", "Notes"]],
  ["adr7", ["Use a queue", "Notes"]],
  ["ADR-0070", ["Shard the store"]],
  ["queue", ["Use a queue", "Notes"]],
  ["que ord", ["Use a queue"]],
  ["登录", ["Chinese"]],
  ["统", ["Chinese"]],
  ["oauth", ["Chinese"]],
  ["录登", []],
  ["ﾍﾞｰｽ", ["Japanese"]],
  ["ชำระเงิน", ["Thai"]],
  ["결제", ["Korean"]],
  ["учет платеж", ["Russian"]],
  ["प्रणाली", ["Hindi"]],
  ["cafe strasse lodz", ["Accents"]],
  ["constructor", ["Accents"]],
  ["queue absent", []],
  ["(*", []],
  ["C++", ["Native"]],
  ["c#", ["Managed"]],
  ["page part", ["Managed"]],
])("a search for %s finds %j", (query, titles) => {
  expect(findPages(loaded(PAGES)["search-index"], query).map((at) => PAGES[at].title)).toEqual(titles);
});

test("a page's text is in the file that its number gives, and stays text", () => {
  const text = '</script><!-- "; throw 1; //';
  const pages = [...PAGES.slice(0, PAGES_PER_FILE), page("<script>", text)];
  expect([...allMade(searchFiles({ pages })).values()].join("")).not.toContain("<");
  expect(loaded(pages)["search-text/1"]).toEqual([[["", text]]]);
});

test("a snippet shows the match, marked as it was written", () => {
  const passage = snippet(`${"İß word ".repeat(99)}a Café in 数据库设计`, "cafe");
  expect(marked(passage, "cafe 数据库").filter((_, at) => at % 2)).toEqual(["Café", "数据库"]);
});

test.each([
  ["cold tier", "phrase"],
  ["tier cold", "words"],
  ["cold ti", "phrase"],
  ["c++", "native"],
  ["数据库", "chinese"],
])("a result for %s lands on the passage %s", (query, id) => {
  const passages = Object.entries({
    first: "Only cold, in c.",
    words: "Every tier can be cold.",
    phrase: "The cold tier.",
    native: "In C++.",
    chinese: "我们的数据库设计",
  });
  expect(bestPassage(passages, query)[0]).toBe(id);
  expect(marked(passages.find(([each]) => each === id)[1], query).length).toBeGreaterThan(1);
});

test("a line of a megabyte is cut into words of bounded length", () => {
  expect(new Set(wordsOf("a".repeat(1_000_000), "page"))).toEqual(new Set(["a".repeat(40)]));
});

test("any text finds its own page, and marking loses none of it", () => {
  const text = fc.string({ unit: "grapheme" });
  const property = fc.property(text, text, (body, query) => {
    expect(marked(body, query).join("")).toBe(body);
    const found = findPages(loaded([page("", body)])["search-index"], body);
    expect(found).toEqual(wordsOf(body, "query").length > 0 ? [0] : []);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
