#!/usr/bin/env node
// Loads the parts of the command as `require` would, but with their bytecode.
import { readFileSync } from "node:fs";
import { sep } from "node:path";
import { bytecodeOf, scriptOf } from "./bytecode.js";

interface Part {
  exports: unknown;
}

const parts = new Map<string, Part>();

function load(request: string): unknown {
  const name = /^\.\/([^/]+)$/.exec(request)?.[1];
  if (!name) return require(request);
  let part = parts.get(name);
  if (!part) {
    part = { exports: {} };
    parts.set(name, part);
    const path = __dirname + sep + name;
    const source = readFileSync(path, "utf8");
    scriptOf(path, source, bytecodeOf(__dirname, name, source)).runInThisContext()(part, load, path, __dirname);
  }
  return part.exports;
}

load("./start.js");
