import { closestMatch, type Finding, warning } from "../../base/lib/findings.js";
import { lineOfKey } from "../../base/project/config/config.js";
import { findConfigFile } from "../../base/project/config/file.js";
import { TEMPLATES } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { fillTemplate } from "../../base/project/templates.js";
import {
  addSections,
  dropSections,
  readSections,
  type Section,
  sectionKey,
} from "../../base/text/markdown/sections.js";
import { oneLine, splitLines } from "../../base/text/text.js";
import { domainsOf, findDomains } from "./domains.js";
import type { StartingTexts } from "./request.js";

const OPTIONAL = "increments/sections.md";

/** Adds the sections of the domains and of `sections.always`, each once, and drops those of `sections.never`. */
export async function withSections(
  project: Project,
  texts: StartingTexts,
  asked: { domains: string[]; values: Record<string, string>; ofEveryType(): Promise<string[]> },
): Promise<StartingTexts> {
  const { always, never } = project.config.sections;
  const domains = await domainsOf(project, asked.values);
  const chosen = findDomains(domains, asked.domains);
  const sources =
    always.length + never.length === 0
      ? []
      : [await fillTemplate(project, OPTIONAL, asked.values), ...domains.values(), ...(await asked.ofEveryType())];
  const known = new Map<string, Section>();
  for (const section of sources.flatMap(readSections)) if (!known.has(section.key)) known.set(section.key, section);

  const unwanted = new Set(never.map(sectionKey));
  const present = [texts.spec, texts.plan ?? ""].flatMap(readSections).map(({ key }) => key);
  const excluded = new Set([...unwanted, ...present]);
  const wanted = [...chosen.flatMap(partsOf), ...always.flatMap((name) => known.get(sectionKey(name)) ?? [])];
  const blocks: string[] = [];
  for (const { key, lines } of wanted) {
    if (!excluded.has(key)) blocks.push(lines.join("\n"));
    excluded.add(key);
  }
  return {
    ...texts,
    spec: addSections(dropSections(texts.spec, unwanted), blocks),
    plan: texts.plan && dropSections(texts.plan, unwanted),
    findings: await unknownNames(project, known),
  };
}

/** A domain's sections. Text above the first counts as one more, with that text as its key. */
function partsOf(domain: string): Pick<Section, "key" | "lines">[] {
  const sections = readSections(domain);
  const lines = splitLines(domain).slice(0, sections[0]?.at);
  const lead = lines.join("\n").trim();
  return lead === "" ? sections : [{ key: lead, lines }, ...sections];
}

async function unknownNames({ files, config }: Project, known: Map<string, Section>): Promise<Finding[]> {
  const unknown = Object.entries(config.sections).flatMap(([list, names]) =>
    names.filter((name) => !known.has(sectionKey(name))).map((name) => ({ list, name })),
  );
  const file = unknown.length > 0 ? await findConfigFile(files) : undefined;
  return unknown.map(({ list, name }) => {
    const meant = known.get(closestMatch(sectionKey(name), [...known.keys()]) ?? "");
    const all = [...known.values()].map((section) => section.name).join(", ");
    return warning("unknown-section", `sections.${list} names "${oneLine(name)}", which no template has.`, {
      path: config.path,
      line: file && lineOfKey(file, ["sections", list]),
      fix: meant ? `Did you mean "${meant.name}"?` : `Write it in ${TEMPLATES}/${OPTIONAL}, or name one of: ${all}.`,
    });
  });
}
