export const DECISIONS = "docs/decisions.rst";

/** A decision directive. An option that is null is left out. */
export function decision(id = "DEC_001", options = {}, body = "") {
  const all = {
    id,
    status: "accepted",
    decides: "REQ_001",
    decided_by: "billing team",
    alternatives: "Paper; tape",
    rationale: `Auditors ask for ${id}`,
    ...options,
  };
  const lines = Object.entries(all).flatMap(([name, value]) => (value === null ? [] : `   :${name}: ${value}\n`));
  return `.. decision:: Keep invoices on disk\n${lines.join("")}\n${body && `   ${body}\n\n`}`;
}

export const NEEDS = {
  "pharaoh.toml": '[pharaoh.traceability]\nrequired_links = ["req -> spec"]\n',
  "docs/billing.rst": [
    ".. req:: Keep invoices\n   :id: REQ_001\n\n   For ten years.\n",
    ".. req:: Export invoices\n   :id: REQ_002\n",
    ".. spec:: Invoice store\n   :id: SPEC_001\n   :links: REQ_001\n",
  ].join("\n"),
};
