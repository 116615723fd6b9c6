import type { Snapshot } from "./snapshot.js";

/** The snapshots that pass through the result give the very same buffer for a file that is equal in them. */
export function sharingBytes(): (files: Snapshot) => Snapshot {
  const seen = new Map<string, Buffer>();
  return (files) => ({
    ...files,
    async read(path) {
      const bytes = await files.read(path);
      const known = seen.get(path);
      if (bytes && known?.equals(bytes)) return known;
      if (bytes) seen.set(path, bytes);
      return bytes;
    },
  });
}
