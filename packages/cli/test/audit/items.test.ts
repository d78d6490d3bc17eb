// What the audit lists besides blocks.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, crate, report } from "../harness.ts";

const SOURCE = `pub struct Handle(pub *mut u8);
unsafe impl Send for Handle {}
// SAFETY: it is never written through.
unsafe impl Sync for Handle {}
/// # Safety
/// All zeroes must be valid.
pub unsafe trait Zeroed {
    unsafe fn make() -> Self;
}
/// Reads.
///
/// # Safety
/// The pointer is valid.
#[inline]
pub unsafe fn read(p: *const u8) -> u8 {
    *p.add(1)
}
#[cfg(target_os = "haiku")]
pub unsafe fn hidden(p: *const u8) -> u8 { *p }
pub unsafe fn partly(p: *mut u8) {
    #[cfg(target_os = "haiku")]
    p.write(1);
}
unsafe extern "C" {
    pub unsafe fn abs(n: i32) -> i32;
}
#[unsafe(no_mangle)]
pub fn exported() -> &'static str { "unsafe impl Nothing" }
pub fn idle() {
    unsafe {
        #[cfg(target_os = "haiku")]
        abs(1);
    }
}
`;

test("every unsafe item is listed, with what is not known marked as such", () => {
  const root = crate({ "src/lib.rs": SOURCE });
  const { files, totals } = report(root, ["audit"]);
  assert.equal(
    files[0].items.map((item) => [
      item.line,
      item.kind,
      item.name,
      item.status,
      item.documented,
      item.operations.length,
    ]),
    [
      [2, "impl", "Send for Handle", "seen", false, 0],
      [4, "impl", "Sync for Handle", "seen", true, 0],
      [7, "trait", "Zeroed", "seen", true, 0],
      [8, "function", "make", "seen", false, 0],
      [15, "function", "read", "seen", true, 2],
      [19, "function", "hidden", "uncompiled", false, 0],
      [20, "function", "partly", "unknown", false, 0],
      [24, "extern", '"C"', "seen", false, 0],
      [27, "attribute", "no_mangle", "seen", false, 0],
    ],
  );
  assert.equal(
    [files[0].blocks[0].status, totals.safeBytes, totals.bareOperations, totals.operations],
    ["unknown", 0, 2, 0],
  );
  assert.match(cli(root, ["audit"]).stdout, "src/lib.rs:2:1  unsafe impl Send for Handle: no SAFETY comment");
  const [first] = cli(root, ["audit", "--format=html"]).stdout.match(/<tr data-kind.*/);
  assert.match(first, "Send for Handle");
});

test("the syntax engine does not claim that a function has no bare operation", () => {
  const { files } = report(crate({ "src/lib.rs": SOURCE }), ["audit", "--engine=syntax"]);
  assert.is(files[0].items.find(({ name }) => name === "read").status, "unknown");
});

test.run();
