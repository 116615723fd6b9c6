import type { LayoutName } from "../../../base/lib/types.js";
import { kiro } from "./kiro.js";
import type { Layout } from "./layout.js";
import { openspec } from "./openspec.js";
import { specKit } from "./spec-kit.js";

export const LAYOUTS: Record<Exclude<LayoutName, "specweave">, Layout> = { openspec, "spec-kit": specKit, kiro };

/** Undefined for an increment under `.specweave/increments/`. */
export const layoutOf = ({ layout }: { layout: LayoutName }): Layout | undefined =>
  layout === "specweave" ? undefined : LAYOUTS[layout];
