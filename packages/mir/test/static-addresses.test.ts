import { test } from "uvu";
import { testPairs } from "./harness.ts";

const STATICS =
  "static mut A: [u8; 4] = [0; 4]; static mut P: Pair = Pair { a: 0, b: 0 }; static mut V: Vec<u8> = Vec::new(); " +
  "static mut M: std::mem::MaybeUninit<u8> = std::mem::MaybeUninit::uninit();";
const using = (code) => `${STATICS} #[allow(static_mut_refs)] pub unsafe fn f() { let _guard = Noisy(1); ${code} }`;

testPairs({
  "a reference that becomes a pointer": {
    ignores: using("say::<*const u8>(«&mut¦&raw mut» P.b);"),
    catches: using("say::<*const u8>(«&mut P.b¦&raw mut P.a»);"),
    saying: /say/,
  },
  "casts on the way": {
    ignores: using("say(«&mut A as *mut _¦&raw mut A» as *mut u16);"),
    catches: using("say(«&A as *const u8¦&raw const A»);"),
    saying: /say/,
  },
  "the start of an array": {
    ignores: using("say(«A.as_mut_ptr()¦(&raw mut A).cast::<u8>()»);"),
    catches: using("say(«V.as_mut_ptr()¦(&raw mut V).cast::<u8>()»);"),
    saying: "other code would run before the call of `say`",
  },
  "the inside of a `MaybeUninit`": {
    ignores: using("say(«M.as_ptr()¦(&raw const M).cast::<u8>()»);"),
    catches: using("say(«M.as_ptr()¦(&raw const A).cast::<u8>()»);"),
    saying: /say/,
  },
  "a pointer with a length": {
    ignores: using("say::<*const [u8]>(«&¦&raw const »A);"),
    catches: using("say::<*const [u8]>(«&A¦(&raw const A).cast::<[u8; 2]>()»);"),
    saying: "other values would be computed",
  },
});

test.run();
