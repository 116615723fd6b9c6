export const HOME = ".specweave";
export const CONFIG = `${HOME}/config.json`;
export const INCREMENTS = `${HOME}/increments`;
export const WAIVERS = `${HOME}/waivers`;
export const CORRECTIONS = `${HOME}/corrections`;
export const TEMPLATES = `${HOME}/templates`;
/** Where `sw site` builds by default. */
export const SITE = `${HOME}/site`;
export const INTERNAL_DOCS = `${HOME}/docs/internal`;
export const DEFAULT_DECISIONS = `${INTERNAL_DOCS}/architecture/adr`;
/** What `sw init` installed. The commit that adds it is the day of adoption. */
export const MANIFEST = `${HOME}/specwarden.json`;

/** Whether a path can hold configuration: ours, or another tool's that names a decision folder. */
export const isConfigPath = (path: string): boolean =>
  /^(?:\.specweave\/config\.\w+|package\.json|(?:\.|\.config\/)specwardenrc[.\w]*|\.adr-dir|\.log4brains\.yml)$/.test(
    path,
  );

export const PICTURE = /\.(?:png|jpe?g|gif|svg|webp|avif)$/i;

/** False for every path that no rule concerns under any configuration, so that a code-only commit loads nothing. */
export const mayMatter = (path: string): boolean =>
  /\.(?:md|markdown|mdx|adoc|asciidoc|rst)$|(?:ubproject|pharaoh)\.toml$/i.test(path) ||
  PICTURE.test(path) ||
  path.includes(HOME) ||
  // In another tool's folder, it holds the status and the reason for closing.
  path.endsWith("/metadata.json") ||
  isConfigPath(path);
