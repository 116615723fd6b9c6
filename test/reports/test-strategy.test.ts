import { expect, it } from "vitest";
import { planStrategy } from "../../src/reports/test-strategy/strategy.js";
import { projectWith } from "../support/fixtures.js";

const LOGIC = "export const run = (a) => (a ? 1 : 2);\n";

const strategyOf = async (files: Record<string, string>, commits = {}) =>
  planStrategy(await projectWith(files), {
    paths: Object.keys(files),
    read: (path) => files[path],
    commits: new Map(Object.entries(commits)),
  });

it("orders by risk, then by change, and leaves out configuration and glue", async () => {
  const plain = [
    "api/utils/dates.ts",
    "components/LoginButton.tsx",
    "routes/tools.ts",
    "loans/due.ts",
    "loans/fines.ts",
  ];
  const { targets, start } = await strategyOf(
    {
      ...Object.fromEntries([...plain, "billing/refunds.ts", "authors.ts"].map((path) => [`src/${path}`, LOGIC])),
      "src/members.ts": 'export const drop = (id) => db.query("DELETE FROM members");',
      "src/helpers/hash.ts": `import bcrypt from "bcrypt";\n${LOGIC}`,
      "src/index.ts": 'import { app } from "./app";\napp.listen(80);',
      "src/loans/all.ts": 'export * from "./due";\nexport {\n  run,\n} from "./fines";\n',
      "src/loans/loan.ts": "export interface Loan {\n  due: string;\n}\n",
      "src/config/auth.ts": "export const ttl = 60;",
      "src/utils/tokens.ts": `// For the lexer.\n${LOGIC}`,
      "vite.config.ts": LOGIC,
      "scripts/release.js": LOGIC,
    },
    { "src/loans/fines.ts": 9, "src/api/utils/dates.ts": 50, "src/members.ts": 2 },
  );
  expect(targets.map(({ priority, path, level }) => `${priority} ${path.slice(4)} ${level}`)).toEqual([
    "1 members.ts integration",
    "1 billing/refunds.ts unit",
    "1 helpers/hash.ts unit",
    "2 loans/fines.ts unit",
    "2 authors.ts unit",
    "2 loans/due.ts unit",
    "3 routes/tools.ts integration",
    "4 components/LoginButton.tsx component",
    "5 api/utils/dates.ts unit",
    "5 utils/tokens.ts unit",
  ]);
  expect(targets[0].reasons).toEqual(["data changes: DELETE FROM", "changed in 2 commits"]);
  expect(start).toHaveLength(5);
});

it.each([
  ["an import", { "test/flow.test.ts": 'import { run } from "../src/a/yes.js";' }],
  ["an alias", { "test/flow.test.ts": 'import { run } from "@/a/yes";' }],
  ["a name", { "test/a/yes.test.ts": "it()", "src/b/yes.ts": `// no\n${LOGIC}` }],
  [
    "an index",
    {
      "test/flow.test.ts": 'import { only } from "../src/a";',
      "src/a/index.ts": 'export * from "./yes";\nexport * from "./no";',
      "src/a/yes.ts": "export function only() {}",
    },
  ],
  ["no mock", { "test/yes.test.ts": 'import { run } from "../src/a/no";\nvi.mock("../src/a/no");' }],
  ["no pending test", { "test/yes.test.ts": "it()", "test/no.test.ts": 'import { it } from "vitest";\nit.todo("x");' }],
  [
    "Python",
    {
      "test/yes.test.ts": "it()",
      "shop/yes.py": "def a(): pass",
      "shop/no.py": "def b(): pass",
      "tests/test_flow.py": "from shop import yes",
    },
  ],
  [
    "Go",
    {
      "test/yes.test.ts": "it()",
      "p/yes.go": "func Total() {}",
      "p/no.go": "func Other() {}",
      "p/p_test.go": "func TestA(t) { Total() }",
    },
  ],
  [
    "Java",
    {
      "test/yes.test.ts": "it()",
      "src/main/Yes.java": "class Yes {}",
      "src/main/No.java": "class No {}",
      "src/test/FlowTest.java": "@Test new Yes(mock(No.class))",
    },
  ],
  ["Rust", { "test/yes.test.ts": "it()", "src/yes.rs": "fn a() {}\n#[test]\nfn b() {}", "src/no.rs": "fn a() {}" }],
])("finds what is tested by %s", async (_, more) => {
  const files = { "src/a/yes.ts": LOGIC, "src/a/no.ts": LOGIC, ...more };
  const untested = Object.keys(files).filter(
    (path) => !/test/i.test(path) && (/\/no\./i.test(path) || files[path].startsWith("// no")),
  );
  expect((await strategyOf(files)).targets.map(({ path }) => path).sort()).toEqual(untested.sort());
});

it("names the tools, the services to fake, and a pyramid that is upside down", async () => {
  const strategy = await strategyOf({
    "package.json":
      '{ "dependencies": { "express": "5" }, "devDependencies": { "vitest": "4", "@playwright/test": "1" } }',
    "e2e/a.spec.ts": 'import { test } from "@playwright/test";',
    "e2e/b.spec.ts": 'import { test } from "@playwright/test";',
    "test/c.test.ts": 'import { it } from "vitest";',
    "src/cards.ts": `import Stripe from "stripe";\nimport { pool } from "./redis";\n${LOGIC}`,
    "src/weather.ts": 'export const today = () => fetch("https://api.weather.example/today");',
  });
  expect(strategy).toMatchObject({
    stack: { kind: "backend", tools: ["playwright", "vitest"] },
    upsideDown: true,
    services: [{ name: "Stripe", files: ["src/cards.ts"] }, { name: "api.weather.example" }],
  });
  expect(strategy.ratios.map(({ percent }) => percent)).toEqual([33, 0, 0, 67]);
});
