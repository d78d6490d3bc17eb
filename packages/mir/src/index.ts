export { type Comparison, compareDumps, type Difference } from "./differences.ts";
export { type Dump, DUMP_FLAGS, type DumpedBody } from "./dump.ts";
export { createDumpReader, type Naming, readDump } from "./dump-reader.ts";
export type { CompareOptions } from "./options.ts";
export { shiftPositions, type Span } from "./positions.ts";
export { compareRebuilt, type RebuiltBodies, rebuiltFlags } from "./rebuilt.ts";
