import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ChangedFile } from "../../base/git/changes.js";
import type { Repository } from "../../base/git/repository.js";
import { error, type Finding, warning } from "../../base/lib/findings.js";
import { HOME, MANIFEST } from "../../base/project/paths.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { indexSnapshot } from "../../base/snapshot/pending.js";
import { isWithin } from "../../base/snapshot/snapshot.js";

const isDocument = (path: string): boolean =>
  /\.(?:md|markdown|mdx|rst|adoc|asciidoc)$/i.test(path) || isWithin(HOME, path);

export const scannerMissing = (consequence: string): Finding =>
  warning("secret-scan", `Neither secretlint nor gitleaks is installed, so ${consequence}.`, {
    fix: "Install gitleaks, or:  npm install --save-dev secretlint @secretlint/secretlint-rule-preset-recommend",
  });

/** The parent's choice counts too, so a commit cannot switch off the scan that would stop it. */
async function isChosen(repo: Repository, staged: ChangedFile[]): Promise<boolean> {
  const trees = [commitSnapshot(repo.objects, repo.head), indexSnapshot(repo, staged)];
  const manifests = await Promise.all(trees.map((files) => files.read(MANIFEST)));
  return manifests.some((bytes) => /"secretScan"\s*:\s*true/.test(String(bytes)));
}

/** Scans the documents of a commit as git will record them, if the project chose that with `sw init --secret-scan`. */
export async function scanForSecrets(repo: Repository, staged: ChangedFile[]): Promise<Finding[]> {
  const documents = staged.flatMap(({ path, blob }) => (blob && isDocument(path) ? [{ path, blob }] : []));
  if (documents.length === 0 || !(await isChosen(repo, staged))) return [];
  const scanner = (await import("./secret-scanners.js")).findScanner(repo.root);
  if (!scanner) return [scannerMissing("the staged documents were not scanned for secrets")];

  const scratch = mkdtempSync(join(tmpdir(), "specwarden-"));
  try {
    const folder = join(scratch, "staged");
    mkdirSync(folder);
    // The copies are numbered, so that no name of the user's can be taken for an option or a pattern.
    for (const [index, { path, blob }] of documents.entries()) {
      const name = `${index}${/\.[a-z]{1,10}$/i.exec(path)?.[0] ?? ""}`;
      writeFileSync(join(folder, name), (await repo.objects.read(blob, Infinity)).content);
    }
    return scanner.scan(folder, join(scratch, "report.json")).map(({ file, line, kind }) =>
      error("secret-scan", `${scanner.name} found what looks like a secret (${kind}).`, {
        path: documents[Number.parseInt(file, 10)]?.path,
        line,
        fix: `Take it out and stage the file again. If it is no secret, allow it in ${scanner.name}'s configuration.`,
      }),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
