import { expect, test } from "vitest";
import { levelOfTest, percentages } from "../../src/work/test-plan/levels.js";
import { detectStack } from "../../src/work/test-plan/stack.js";
import { snapshotOf } from "../support/fixtures.js";

const npm = (...names) => JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "1"])) });

test.each([
  [{ "package.json": npm("react") }, "spa", "React"],
  [{ "package.json": npm("react", "gatsby") }, "static", "Gatsby"],
  [{ "package.json": npm("next") }, "fullstack", "Next.js"],
  [{ "package.json": "{" }, "backend", "JavaScript"],
  [{ "apps/web/package.json": npm("vue"), "api/requirements.txt": "Flask==3" }, "fullstack", "Flask"],
  [{ "go.mod": "require github.com/gin-gonic/gin v1", "docs/package.json": npm("react") }, "backend", "Gin"],
  [{ "Cargo.toml": 'axum = "1"' }, "backend", "Axum"],
  [{ "pom.xml": "<groupId>org.springframework.boot</groupId>" }, "backend", "Spring Boot"],
  [{ Gemfile: 'gem "jekyll"' }, "static", "Jekyll"],
  [{ "src/Api/Api.csproj": '<Project Sdk="Microsoft.NET.Sdk.Web">' }, "backend", "ASP.NET Core"],
  [{ "composer.json": '{"require":{"laravel/framework":"11"}}' }, "backend", "Laravel"],
  [{ "hugo.toml": "", "go.mod": "module site" }, "static", "Hugo"],
  [{ "main.tf": "" }, undefined, "Terraform"],
])("%j is %s", async (files, kind, name) => {
  expect(await detectStack(snapshotOf(files))).toMatchObject({ kind, names: expect.arrayContaining([name]) });
});

test.each([
  ["src/sum.test.ts", "", "unit"],
  ["test/unit/api.test.ts", 'import "supertest"', "unit"],
  ["test/api.test.ts", 'import "supertest"', "integration"],
  ["src/test/java/OrderIT.java", "", "integration"],
  ["tests/cli.rs", "", "integration"],
  ["src/Button.test.tsx", "", "component"],
  ["tests/pay.spec.ts", 'import "@playwright/test"', "end-to-end"],
  ["spec/system/pay_spec.rb", "", "end-to-end"],
])("%s with %j is a test of level %s", (path, text, level) => expect(levelOfTest(path, text)).toBe(level));

test("shares add up to 100", () => expect(percentages([1, 1, 0, 1])).toEqual([34, 33, 0, 33]));
