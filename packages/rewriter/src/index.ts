export type { FileChange } from "./changes.ts";
export { type Plan, rewrite, type RewriteOptions } from "./rewrite.ts";
export { unifiedDiff } from "./unified-diff.ts";
