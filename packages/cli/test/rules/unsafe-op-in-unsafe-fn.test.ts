import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, manifest, outcomes, read, report } from "../harness.ts";

test("wrapping honours an allow, covers what rust-version needs, and warns of old compilers", () => {
  const root = crate({
    "Cargo.toml": manifest('rust-version = "1.60"\n'),
    "src/lib.rs":
      "static mut S: u8 = 0;\npub unsafe fn f() -> u8 {\n    let p = std::ptr::addr_of!(S);\n    *p\n}\n#[allow(unsafe_op_in_unsafe_fn)]\npub unsafe fn g() -> u8 {\n    S\n}\n",
  });
  const result = apply(root, ["--rule=unsafe_op_in_unsafe_fn"]);
  assert.equal(outcomes(result), ["3:fixed", "4:fixed"]);
  assert.match(result.notes.join(), "Before 1.65");
  assert.match(
    read(root, "src/lib.rs"),
    "    #[allow(unused_unsafe)] // Needed before Rust 1.82.\n    let p = unsafe { std::ptr::addr_of!(S) };\n    unsafe { *p }\n",
  );
});

test("the summary gives no clean bill for operations under an `allow` of the lint", () => {
  for (const head of ["", '#[cfg(target_os = "haiku")]\n']) {
    const source = `#![allow(unsafe_op_in_unsafe_fn)]\n${head}pub unsafe fn read(p: *const u8) -> u8 {\n    *p\n}\n`;
    const { findings, notes } = report(crate({ "src/lib.rs": source }), ["--rule=unsafe_op_in_unsafe_fn"]);
    assert.equal(findings, []);
    assert.match(notes.join(), "is allowed for some `unsafe fn`s");
    assert.not.match(notes.join(), "turned on");
  }
});

test("without a proof, a pointer that the compiler saw dereferenced is still known to be no temporary", () => {
  const source = "pub unsafe fn f(p: *const i8) -> u8 {\n    let a;\n    a = *(p as *const u8);\n    a\n}\n";
  const root = crate({ "src/lib.rs": source });
  apply(root, ["--rule=unsafe_op_in_unsafe_fn"], { env: { RUSTC_BOOTSTRAP: "-1" } });
  assert.match(read(root, "src/lib.rs"), "a = unsafe { *(p as *const u8) };");
});

test("the receiver of a pointer's method may be a guard, which a new block must not end early", () => {
  const head = "fn show(_: *const u8) {}\npub unsafe fn f(cell: &std::cell::RefCell<*const u8>) {\n";
  const root = crate({ "src/lib.rs": `${head}    show((cell.borrow()).add(1));\n}\n` });
  apply(root, ["--rule=unsafe_op_in_unsafe_fn"]);
  assert.match(read(root, "src/lib.rs"), "unsafe { show((cell.borrow()).add(1))");
});

test("an exported macro that could trip the lint is reported, though nothing here calls it", () => {
  const reportOn = (body) => {
    const macro = `#[macro_export]\nmacro_rules! reader { ($name:ident) => {\nunsafe fn $name(p: *const u8) -> u8 { ${body} } } }\n`;
    return report(crate({ "src/lib.rs": macro }), ["--rule=unsafe_op_in_unsafe_fn"]);
  };
  const [bare, covered] = ["*p", "unsafe { *p }"].map(reportOn);
  assert.equal([outcomes(bare), outcomes(covered)], [["3:exported-macro"], []]);
  assert.match(bare.notes.join(), "cannot be turned on everywhere");
  assert.match(covered.notes.join(), "can now be turned on everywhere");
});

test("the note does not speak for an `unsafe fn` that a build script writes on another platform", () => {
  const script = 'fn main() { let _for_windows = "pub unsafe fn read(p: *const u8) -> u8 { *p }"; }\n';
  const root = crate({ "build.rs": script, "src/lib.rs": "pub unsafe fn nothing() {}\n" });
  assert.match(report(root, ["--rule=unsafe_op_in_unsafe_fn"]).notes.join(), "may still trip it elsewhere");
});

test.run();
