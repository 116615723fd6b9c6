import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A file that ships in the package. This module lies one folder deep both in `src/` and in `dist/`. */
export const packagePath = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const packageText = (path: string): string => readFileSync(packagePath(path), "utf8");

export const packageVersion = (): string => (JSON.parse(packageText("package.json")) as { version: string }).version;
