export type { Finding } from "./findings.js";
