// A new rule gets one line here.
export { deprecatedSafe2024 } from "./deprecated-safe-2024.ts";
export { missingUnsafeOnExtern } from "./missing-unsafe-on-extern.ts";
export { oversizedUnsafe } from "./oversized-unsafe.ts";
export { staleAllow } from "./stale-allow.ts";
export { staticMutRefs } from "./static-mut-refs.ts";
export { uncompiledUnsafe } from "./uncompiled-unsafe.ts";
export { undocumentedUnsafe } from "./undocumented-unsafe.ts";
export { unsafeAttrOutsideUnsafe } from "./unsafe-attr-outside-unsafe.ts";
export { unsafeCode } from "./unsafe-code.ts";
export { unsafeOpInUnsafeFn } from "./unsafe-op-in-unsafe-fn.ts";
export { unusedUnsafe } from "./unused-unsafe.ts";
