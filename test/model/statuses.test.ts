import { expect, it } from "vitest";
import { readApplicability } from "../../src/graph/applicability.js";
import { gapsIn } from "../../src/graph/gaps/gaps.js";
import { graphOf } from "../../src/graph/graph.js";
import { openWork } from "../../src/reports/ready.js";
import { increment, projectWith } from "../support/fixtures.js";
import { NEEDS } from "../support/needs.js";

it.each([
  ["open", { applies: true, gaps: ["required-link"], blocked: 1 }],
  ["implemented", { applies: true, gaps: ["required-link"], blocked: 0 }],
  ["cancelled", { applies: false, gaps: [], blocked: 0 }],
  ["Withdrawn", { applies: false, gaps: [], blocked: 0 }],
  ["obsolete", { applies: false, gaps: [], blocked: 0 }],
])("why, gaps and ready agree on a requirement that is %s", async (status, expected) => {
  const project = await projectWith({
    "pharaoh.toml": NEEDS["pharaoh.toml"],
    "docs/billing.rst": `.. req:: Fax invoices\n   :id: REQ_001\n   :status: ${status}\n`,
    ...increment("0001-fax", "backlog", "", { dependsOn: ["REQ_001"] }),
  });
  const graph = await graphOf(project);
  const { holds } = await readApplicability(project, graph);
  expect({
    applies: graph.artifacts.filter(holds).some(({ id }) => id === "REQ_001"),
    gaps: (await gapsIn(project)).map(({ rule }) => rule),
    blocked: openWork(graph).blocked.length,
  }).toEqual(expected);
});
