const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const WRITES = ["writeFile", "copyFile", "rename", "link", "mkdir", "rm", "rmdir", "unlink", "chmod"];

// On first use rmSync takes its own copies of other fs functions, and must not take the intercepted ones.
fs.rmSync(`${__filename}.absent`, { force: true });

/** Calls `before` ahead of each call that changes the disk, with its count from 1. Returns how to stop. */
function interceptWrites(before) {
  const originals = WRITES.map((name) => [`${name}Sync`, fs[`${name}Sync`]]);
  let [count, depth] = [0, 0];
  for (const [name, original] of originals) {
    fs[name] = (...args) => {
      if (depth === 0) before(++count, name, args);
      depth++;
      try {
        return original(...args);
      } finally {
        depth--;
      }
    };
  }
  syncBuiltinESMExports();
  return () => {
    for (const [name, original] of originals) fs[name] = original;
    syncBuiltinESMExports();
  };
}

// Preloaded into the built command, it kills the process as a file of this name is about to be put in place.
if (process.env.KILL_AT) {
  interceptWrites((_count, name, [, to]) => {
    if (name === "renameSync" && to.endsWith(process.env.KILL_AT)) process.kill(process.pid, "SIGKILL");
  });
}

module.exports = { interceptWrites };
