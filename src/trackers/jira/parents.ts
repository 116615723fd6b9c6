import { refusal } from "../../base/lib/findings.js";
import { type Issue, type Named, readAgain } from "./issues.js";
import type { Field, Screens } from "./screens.js";
import type { Site } from "./site.js";

/** The field in which a story names its epic. On Data Center, `parent` serves sub-tasks only. */
export async function epicFieldOf(site: Site): Promise<string | undefined> {
  if (site.cloud) return "parent";
  const fields = (await site.send({ method: "GET", path: "/field" })).body as (Field & Named)[];
  return fields.find((field) => field.schema?.custom === "com.pyxis.greenhopper.jira:gh-epic-link")?.id;
}

async function relate(site: Site, child: Issue, parent: Issue): Promise<void> {
  if (child.fields.issuelinks?.some((link) => (link.inwardIssue ?? link.outwardIssue)?.id === parent.id)) return;
  const { body } = await site.send({ method: "GET", path: "/issueLinkType", accept: [404] });
  // Other types, such as Blocks, would say something untrue.
  const type = (body as { issueLinkTypes?: Named[] } | undefined)?.issueLinkTypes?.find(({ name }) =>
    /relat/i.test(name),
  );
  if (!type) {
    throw refusal("tracker-link", `${child.key} cannot be a child of ${parent.key}, and Jira has no Relates link.`, {
      fix: "Link the two in Jira, with a link of any type.",
    });
  }
  const link = { type: { name: type.name }, inwardIssue: { key: child.key }, outwardIssue: { key: parent.key } };
  await site.send({ method: "POST", path: "/issueLink", body: link });
}

/** Only an epic holds stories. Any other pair, such as a story of an imported bug, is linked. */
export async function attach(
  site: Site,
  ids: { child: string; parent: string },
  screens: Screens | undefined,
  epicField: string | undefined,
): Promise<void> {
  const child = await readAgain(site, ids.child, ["issuetype", "issuelinks", ...(epicField ? [epicField] : [])]);
  const parent = await readAgain(site, ids.parent, ["issuetype"]);
  const isEpic = ({ fields: { issuetype: type } }: Issue): boolean =>
    type !== undefined && (type.hierarchyLevel === 1 || type.id === screens?.epic?.type.id);
  if (!epicField || !isEpic(parent) || isEpic(child)) return relate(site, child, parent);
  if (child.fields.parent?.id === parent.id || child.fields[epicField] === parent.key) return;
  const fields = { [epicField]: site.cloud ? { key: parent.key } : parent.key };
  // A team-managed project takes no parent from another project.
  const projectOf = ({ key }: Issue): string => key.replace(/-\d+$/, "");
  const accept = projectOf(child) === projectOf(parent) ? [] : [400];
  const { status } = await site.send({ method: "PUT", path: `/issue/${child.id}`, body: { fields }, accept });
  if (status === 400) await relate(site, child, parent);
}
