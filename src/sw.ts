#!/usr/bin/env node

// A git hook takes the short way: it must not pay for loading the argument parser.
const [first, ...rest] = process.argv.slice(2);
process.exitCode =
  first === "hook"
    ? await (await import("./cli/hook.js")).runHook(rest)
    : await (await import("./cli/main.js")).main(process.argv.slice(2));

export {};
