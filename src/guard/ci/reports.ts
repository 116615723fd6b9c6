import { unique } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import { jsonText } from "../../base/text/json-edit.js";
import { packageVersion } from "../../package.js";

const explain = ({ message, diff = [], fix, commit }: Finding): string =>
  [message, ...(commit ? [`In commit ${commit}.`] : []), ...diff, ...(fix ? [fix] : [])].join("\n");

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** GitHub Actions' workflow commands, which it shows beside the lines of a pull request. */
export function githubAnnotations(findings: Finding[]): string {
  const commands = findings.map((finding) => {
    const properties = Object.entries({ file: finding.path, line: finding.line, title: finding.rule })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    return `::${finding.severity} ${properties.join(",")}::${escapeData(explain(finding))}`;
  });
  return commands.join("\n");
}

/** In a SARIF message, braces mark a placeholder and `[text](target)` is a link. */
function sarifText(text: string): string {
  const plain = text.replace(/[{}]/g, "$&$&");
  return plain.includes("](") ? plain.replace(/[\\[\]]/g, "\\$&") : plain;
}

function sarifResult(finding: Finding): object {
  const { rule, severity, path, line, commit } = finding;
  // GitHub rejects the whole log if one result has no location.
  const artifactLocation = { uri: (path || ".specweave").split("/").map(encodeURIComponent).join("/") };
  return {
    ruleId: rule,
    level: severity,
    message: { text: sarifText(explain(finding)) },
    locations: [{ physicalLocation: { artifactLocation, region: { startLine: line || 1 } } }],
    ...(commit && { properties: { commit } }),
  };
}

/** A SARIF 2.1.0 log, for code-scanning services. */
export function sarifLog(findings: Finding[]): string {
  const rules = unique(findings.map(({ rule }) => rule)).map((id) => ({ id }));
  const driver = { name: "Specwarden", version: packageVersion(), rules };
  return jsonText({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, results: findings.map(sarifResult) }],
  }).trimEnd();
}
