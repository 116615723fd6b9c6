import { lstatSync } from "node:fs";
import { relative, sep } from "node:path";

/** Git and sh take `/` on every system. */
export const slashed = (path: string): string => path.replaceAll(sep, "/");

export const pathFrom = (folder: string, path: string): string => slashed(relative(folder, path));

/** False for what cannot be looked at. */
export function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** In git's folder: where new content waits while a command writes. */
export const STAGING = "specwarden/staging";
