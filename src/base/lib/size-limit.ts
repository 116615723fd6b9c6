/** Larger files are not loaded. */
export const MOST_BYTES = 10 * 1024 * 1024;

export const TOO_LARGE = {
  message: "This file is over 10 MB, so it is not read.",
  fix: "Split it, or move the bulk out.",
};

const placeholders = new WeakSet<Buffer>();

/**
 * What a reader gets in place of a file over the limit, much like a Git LFS pointer. `identity` is git's object ID, or
 * the size of a file on disk, so that two placeholders differ where their files are known to.
 */
export function oversizedPlaceholder(identity: string): Buffer {
  const placeholder = Buffer.from(`oversized ${identity}\n`);
  placeholders.add(placeholder);
  return placeholder;
}

export const isPlaceholder = (bytes: Buffer): boolean => placeholders.has(bytes);

export const isOversized = (bytes: Buffer): boolean => isPlaceholder(bytes) || bytes.length > MOST_BYTES;
