import { setFlagsFromString } from "node:v8";

/**
 * Where memory is plentiful, V8 lets its heap grow to four times what is in use before it collects.
 * Parsing makes garbage by the gigabyte, so it would always get there.
 */
export const collectSooner = (): void => setFlagsFromString("--heap-growing-percent=15");
