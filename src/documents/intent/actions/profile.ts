import { badInput, refusal } from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { deprecation, newestVersion } from "../axes.js";
import { DEFAULT_PACKAGES, type Intent, intentOf } from "../intent.js";
import { findDocument } from "../lookup.js";
import type { PackageUse, Profile } from "../schemas.js";
import { copyPackages, createDocument, type Written } from "./files.js";

/** Reads `ID[@VERSION][:AXIS,AXIS]`. */
function packageUse(intent: Intent, typed: string): PackageUse {
  const [name = "", narrowed] = typed.split(/:(.*)/s);
  const { data } = newestVersion(intent, name) ?? findDocument("axis package", name, intent.packages);
  const axes = narrowed?.split(",").map((axis) => axis.trim());
  return { packageId: data.packageId, packageVersion: data.version, ...(axes && { axes }) };
}

export async function planProfile(project: Project, id: string, typed?: string[]): Promise<Plan<Written<Profile>>> {
  const intent = await intentOf(project);
  if (id.trim() === "")
    throw badInput("usage", "A profile needs a name.", { fix: "Give one:  sw intent profile NAME" });
  const existing = intent.profiles.get(id);
  if (existing) {
    const fix = "Give the new one another name:  sw intent profile NAME";
    throw refusal("decision-invalid", `There is a profile ${id} already.`, { path: existing.path, fix });
  }
  const uses = (typed ?? DEFAULT_PACKAGES).map((each) => packageUse(intent, each));
  const profile = { profileId: id, packages: typed ? uses : uses.filter((use) => !deprecation(intent, use)) };
  const edit = await createDocument(project, "profile", id, profile);
  return { edits: [edit, ...(await copyPackages(project, intent, profile))], result: { ...profile, path: edit.path } };
}
