const SPEC = /^(?:\.specweave|(?:docs\/)?openspec)\/specs\/(.+)\/spec\.md$/;

/** The capability whose spec a path is, going by the path alone. */
export const capabilityOfSpec = (path: string): string | undefined => SPEC.exec(path)?.[1];
