import { hash } from "node:crypto";

/** In hexadecimal. */
export const sha256 = (content: string | Buffer): string => hash("sha256", content);
