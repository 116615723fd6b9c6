import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Repository } from "../git/repository.js";
import type { Edit } from "./edits.js";

export function applyEdits(repo: Repository, edits: Edit[]): void {
  for (const edit of edits) {
    const path = join(repo.root, edit.path);
    mkdirSync(dirname(edit.kind === "move" ? join(repo.root, edit.to) : path), { recursive: true });
    if (edit.kind === "move") renameSync(path, join(repo.root, edit.to));
    else if (edit.kind === "remove") rmSync(path);
    else writeFileSync(path, edit.content, { mode: edit.executable ? 0o755 : 0o666 });
  }
}
