export const scenario = (name: string) => `#### Scenario: ${name}\n- **WHEN** asked\n- **THEN** it answers\n`;

export const requirement = (name: string, text = "It SHALL work.", scenarios = ["Usual"]) =>
  [`### Requirement: ${name}\n${text}\n`, ...scenarios.map(scenario)].join("\n");

export const capability = (...requirements: string[]) =>
  ["# Export\n\n## Purpose\n\nReports leave the system.\n\n## Requirements\n", ...requirements].join("\n");

export const section = (operation: string, ...parts: string[]) =>
  [`## ${operation} Requirements\n`, ...parts, ""].join("\n");

export const renaming = (from: string, to: string, mark = "-") =>
  section("RENAMED", `${mark} FROM: \`### Requirement: ${from}\`\n${mark} TO: \`### Requirement: ${to}\`\n`);

export const SPEC = ".specweave/specs/export/spec.md";

export const deltaOf = (id: string, name = "export") => `.specweave/increments/${id}/specs/${name}/spec.md`;
