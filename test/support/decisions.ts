/** A record in each dialect, as [path, text]. All are accepted, dated 2026-02-03 and titled "Keep invoices". */
const BODY = "## Context\n\nAuditors ask for them.\n\n## Decision\n\nInvoices are kept for ten years.\n";

export const DIALECTS = {
  madr: [
    "docs/decisions/0001-keep.md",
    `---\nstatus: accepted\ndate: 2026-02-03\ndeciders: billing team\n---\n\n# Keep invoices\n\n${BODY}`,
  ],
  madr2: [
    "docs/adr/0001-keep.md",
    `# Keep invoices\n\n* Status: accepted\n* Deciders: billing team\n* Date: 2026-02-03\n\n${BODY}`,
  ],
  "adr-tools": ["doc/adr/0001-keep.md", `# 1. Keep invoices\n\nDate: 2026-02-03\n\n## Status\n\nAccepted\n\n${BODY}`],
  log4brains: [
    "docs/adr/20260203-keep.md",
    `# Keep invoices\n\n- Status: accepted\n- Date: 2026-02-03\n- Tags: billing\n\n${BODY}`,
  ],
  specweave: [
    ".specweave/docs/internal/architecture/adr/0001-keep.md",
    `# ADR-0001: Keep invoices\n\n**Status**: ✅ Accepted (for now)  \n**Date**: 2026-02-03  \n**Superseded By**: None\n\n---\n\n${BODY}`,
  ],
  "design-plugin": [
    "docs/adrs/ADR-0001-keep.md",
    `---\nstatus: accepted\ndate: 2026-02-03\nrelated: [SPEC-0004]\n---\n\n# ADR-0001: Keep invoices\n\n${BODY}`,
  ],
  swain: [
    "docs/adr/Active/(ADR-001)-Keep/(ADR-001)-Keep.md",
    `---\ntitle: "Keep invoices"\nartifact: ADR-001\nstatus: Active\ncreated: 2026-02-03\nlast-updated: 2026-02-03\n---\n\n# Keep invoices\n\n${BODY}\n## Lifecycle\n\n| Phase | Date | Commit | Notes |\n|---|---|---|---|\n| Active | 2026-02-03 | — | Agreed |\n`,
  ],
} as const;
