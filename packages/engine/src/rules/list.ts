// A new rule gets one line here.
export { oversizedUnsafe } from "./oversized-unsafe.ts";
export { staleAllow } from "./stale-allow.ts";
export { unsafeOpInUnsafeFn } from "./unsafe-op-in-unsafe-fn.ts";
export { unusedUnsafe } from "./unused-unsafe.ts";
