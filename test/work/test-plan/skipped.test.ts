import { expect, it } from "vitest";
import { withoutSkippedTests } from "../../../src/work/test-plan/skipped.js";

it.each([
  'it("ran", () => {});\n// gone\nit.skip("gone", () => {\n  gone();\n});\nit("ran", () => {});',
  'describe.skip("gone", () => {\n  it("gone", () => {});\n\n  it("gone", () => {});\n});\ntest("ran ran")',
  'test("gone", { todo: true });\nit.todo("gone");\nxit("gone");\nit.skipIf(windows)("ran");\ntest.skip(slow, "ran");',
  'def test_ran(): pass\n\n@pytest.mark.skip(reason="gone")\n@other\ndef test_gone():\n    gone()\n\n@pytest.mark.skipif(x)\ndef test_ran(): pass',
  'func TestGone(t *testing.T) {\n\tt.Skip("gone")\n}\nfunc TestRan(t *testing.T) {\n\tif short {\n\t\tt.Skip("ran")\n\t}\n}',
  "  @Test void ran() {}\n\n  @Test\n  @Disabled\n  void gone() {\n    gone();\n  }\n  @Test @DisabledOnOs(MAC) void ran() {}",
  "  @Test void ran() {}\n  @Disabled @Test void gone() {}\n  @Test void ran() {}",
  "#[test]\n#[ignore]\nfn gone() {\n  gone();\n}\n#[test]\nfn ran() { ran() }",
])("keeps only the tests that run, case %#", (source) => {
  const kept = withoutSkippedTests(source);
  expect(kept).not.toMatch(/gone/i);
  expect(kept.match(/ran/gi)).toHaveLength(2);
});
