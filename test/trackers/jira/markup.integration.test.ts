import fc from "fast-check";
import { expect, test } from "vitest";
import { adf } from "../../../src/trackers/jira/adf.js";
import { END, START } from "../../../src/trackers/jira/description.js";
import { wiki } from "../../../src/trackers/jira/wiki.js";
import { adfFault } from "./fake.js";

const pieces = [
  ..."\\*_{}[]!|^~+#?-():;& \n\r\taé😀\u2060",
  "\n\n",
  "&#42;",
  "h1. ",
  "* (/) T-9: x",
  START,
  END,
  `_${END}_`,
];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(""));
const box = fc.record({ key: fc.constantFrom("T-001", "AC-US1-01", "a_b"), text, ticked: fc.boolean() });
const regions = fc.record({ description: text, boxes: fc.array(box, { maxLength: 3 }) });

const region = { description: "New.", boxes: [{ key: "T-001", text: "Ship", ticked: true }] };
const paragraph = (text) => ({ type: "paragraph", content: [{ type: "text", text }] });

test.each([
  ["ADF", adf],
  ["wiki markup", wiki],
])("any local text reads back equal from %s", (_, markup) => {
  fc.assert(
    fc.property(regions, regions, (first, second) => {
      const written = markup.write(markup.write(null, first), second);
      expect(markup.read(written)).toEqual({ region: second, text: "" });
      if (markup === adf) expect(adfFault(written)).toBeUndefined();
    }),
    { seed: 9, numRuns: 400 },
  );
});

test("the schema refuses what Jira would", () => {
  expect(adfFault({ type: "doc", version: 1, content: [paragraph("")] })).toContain("INVALID_INPUT");
});

test.each([
  ["{code}[~admin] !a.png!", "\\{code\\}\\[\\~admin\\] \\!a.png\\!"],
  ["h1. a\\b", "h1&#46; a&#92;b"],
  ["- sign-in -x- (x)", "\\- sign-in \\-x\\- \\(x)"],
])("%s is no markup in a wiki description", (description, expected) => {
  expect(wiki.write(null, { description, boxes: [] }).split("\n")[2]).toBe(expected);
});

test("people's nodes stay as they are, and those inside the region move below it", () => {
  const mention = { type: "paragraph", content: [{ type: "mention", attrs: { id: "1", text: "@support" } }] };
  const panel = { type: "panel", attrs: { panelType: "info" }, content: [paragraph("Note")] };
  const own = { type: "taskItem", attrs: { localId: "a", state: "TODO" }, content: paragraph("Ask legal").content };
  const held = adf.write({ content: [mention] }, region);
  held.content[3].content.push(own);
  held.content.splice(2, 0, panel);
  const written = adf.write(held, region);
  expect([written.content[0], ...written.content.slice(-2)]).toMatchObject([mention, panel, { content: [own] }]);
  expect(adf.read(written)).toEqual({ region, text: "@support\n\nNote\n\nAsk legal" });
  expect(adfFault(written)).toBeUndefined();
});

test("people's wiki text stays byte for byte, even beside a mark that lost its partner", () => {
  const theirs = `h2. Notes\r\n_${START}_\r\n*Keep* this `;
  const written = wiki.write(`${wiki.write(theirs, { description: "Old.", boxes: [] })}\r\n{quote}x{quote}`, region);
  expect(written.startsWith(theirs) && written.endsWith("\n{quote}x{quote}")).toBe(true);
  expect(wiki.read(written).region).toEqual(region);
});
