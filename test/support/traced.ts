export const EXPORT = ".specweave/increments/0007-export";

/** An open increment whose tasks name its criteria: AC-US1-01 needs T-001 and T-002, and AC-US1-02 needs T-002. */
export const TRACED = {
  [`${EXPORT}/metadata.json`]: '{ "status": "active" }\n',
  [`${EXPORT}/spec.md`]: `# Export reports

### US-001: Download a report

As an analyst, I want a file, as ADR-1 says.

- [ ] **AC-US1-01**: It holds every row
- [ ] **AC-US1-02**: Quotes are escaped
- [ ] **AC-US1-03**: It opens in a spreadsheet
- **AC-US1-04**: It is quick
`,
  [`${EXPORT}/tasks.md`]: `# Tasks

### T-001: Write the rows
**User Story**: US-001
**Satisfies ACs**: AC-US1-01
**Status**: [ ] pending

Stream them.

### T-002: Escape the cells
**Satisfies ACs**: AC-US1-01, AC-US1-02, AC-US1-04
**Status**: [ ] pending
`,
};
