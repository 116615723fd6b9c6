import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

const src = new URL("../src/", import.meta.url);

test("ADR-0002 no module needs a browser", () => {
  for (const name of readdirSync(src)) {
    assert.doesNotMatch(readFileSync(new URL(name, src), "utf8"), /\b(?:window|document)\./, name);
  }
});
