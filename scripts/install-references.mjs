// The tracker tests check against GitHub's and Atlassian's published schemas. They take 450 MB, which an install from
// a git URL would fetch if they were development dependencies, so `npm run test:integration` installs them.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const cwd = new URL("../test/trackers/references/", import.meta.url);
const changed = (path) => statSync(new URL(path, cwd), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  execSync("npm ci --ignore-scripts --legacy-peer-deps --prefer-offline --no-audit --no-fund", {
    cwd,
    stdio: "inherit",
  });
}
