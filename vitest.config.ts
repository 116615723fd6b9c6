import { defineConfig } from "vitest/config";

/** These change their process: its environment, its clock, or what it keeps. */
const ALONE = [
  "test/living/rebuild.test.ts",
  "test/site/server.test.ts",
  "test/cli/output.test.ts",
  "test/base/lib/dates.test.ts",
  "test/base/git/remotes.test.ts",
  "test/guard/ci-range.test.ts",
  "test/setup/hook-status.test.ts",
  "test/site/work.test.ts",
];
/** These start many processes, which takes longer the more their own has loaded. */
const SPAWNING = ["test/e2e/**/*.test.ts", "test/guard/**/*.test.ts"];
/** These need the trackers' schemas, the package registry or a browser: `npm run test:integration`. */
const INTEGRATION = ["test/**/*.integration.test.ts"];

const shared = { setupFiles: "test/support/environment.ts", testTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    maxWorkers: "100%",
    teardownTimeout: 120_000,
    // A process for each file would add a minute.
    projects: [
      { test: { ...shared, name: "commands", include: SPAWNING, exclude: [...ALONE, ...INTEGRATION], isolate: false } },
      {
        test: {
          ...shared,
          name: "modules",
          include: ["test/**/*.test.ts"],
          exclude: [...SPAWNING, ...ALONE, ...INTEGRATION, "**/node_modules/**"],
          isolate: false,
        },
      },
      { test: { ...shared, name: "alone", include: ALONE } },
      { test: { ...shared, name: "integration", include: INTEGRATION } },
    ],
  },
});
