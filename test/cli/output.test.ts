import { afterEach, expect, test, vi } from "vitest";
import { error, warning } from "../../src/base/lib/findings.js";
import { asFailure, renderFinding, show } from "../../src/cli/output.js";
import { bold } from "../../src/cli/style.js";
import { githubAnnotations, sarifLog } from "../../src/guard/ci/reports.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function shown(reply, json = false) {
  let output = "";
  vi.spyOn(process.stdout, "write").mockImplementation((text) => {
    output += text;
    return true;
  });
  return { code: show(reply, json), output };
}

test("a finding says what, where, why and the way forward", () => {
  vi.stubEnv("NO_COLOR", "1");
  const finding = error("a-rule", "Why.", { path: "a.md", line: 4, diff: ["- old", "+ new"], fix: "One\nTwo" });
  expect(renderFinding(finding)).toBe("✗ a-rule  a.md:4\n  Why.\n  - old\n  + new\n  One\n  Two");
});

test("a flood of warnings is cut short for people, but never an error and never in JSON", () => {
  const findings = [...Array.from({ length: 40 }, (_, at) => warning("w", `Number ${at}.`)), error("e", "Last.")];
  const { code, output } = shown({ findings, brief: true });
  expect([code, output.match(/Number/g).length]).toEqual([1, 5]);
  expect(output).toMatch(/Last\..*and 35 more warnings/s);
  expect(JSON.parse(shown({ findings, brief: true }, true).output)).toEqual({ ok: false, findings });
  expect(shown({ findings }).output.match(/Number/g)).toHaveLength(40);
});

test("what a file holds cannot steer the terminal, while colours pass", () => {
  vi.stubEnv("NO_COLOR", "");
  vi.stubEnv("FORCE_COLOR", "1");
  expect(shown({ text: [bold("a\x1b[2J\x1b[8m\rb")] }).output).toBe("\x1b[1ma\\u001b[2J\\u001b[8m\\u000db\x1b[22m\n");
  vi.stubEnv("NO_COLOR", "1");
  expect(shown({ text: [bold("\x1b[31ma")], findings: [warning("w", "\x1b[1m")] }).output).not.toContain("\x1b");
});

test("control and direction characters are escaped in every form of output, and JSON reads them back", () => {
  const name = "a\u202e\u2066\u061c\x9b\x1b.md";
  const findings = [warning("w", name, { path: `${name}\n::error`, diff: [`+ ${name}`], fix: name })];
  const replies = [{ findings, text: [name] }, { raw: githubAnnotations(findings) }, { raw: sarifLog(findings) }];
  for (const reply of replies) {
    const { output } = shown(reply);
    expect(output).toContain("a\\u202e\\u2066\\u061c\\u009b\\u001b.md");
    expect(output).not.toMatch(/\p{Bidi_Control}|[^\P{Cc}\n]|^\s*::error/mu);
  }
  const { output } = shown({ findings }, true);
  expect(output).not.toMatch(/\p{Bidi_Control}|\x9b/u);
  expect(JSON.parse(output).findings).toEqual(findings);
});

test("an unexpected failure is a finding with no stack trace", () => {
  vi.stubEnv("SW_DEBUG", "");
  expect(asFailure(new TypeError("oops")).findings).toMatchObject([{ message: "Internal error: oops" }]);
  expect(asFailure(Object.assign(new Error("full"), { code: "ENOSPC" })).findings[0].rule).toBe("system-error");
  expect(asFailure(Object.assign(new Error("odd"), { code: 128 })).findings[0].rule).toBe("internal-error");
});
