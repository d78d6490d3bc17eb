import { oversizedUnsafe } from "./oversized-unsafe.ts";
import type { Rule } from "./rule.ts";
import { staleAllow } from "./stale-allow.ts";
import { unsafeOpInUnsafeFn } from "./unsafe-op-in-unsafe-fn.ts";
import { unusedUnsafe } from "./unused-unsafe.ts";

/** In the order in which they run: the first two change which blocks are unnecessary. */
export const RULES: Rule[] = [oversizedUnsafe, staleAllow, unusedUnsafe, unsafeOpInUnsafeFn];
