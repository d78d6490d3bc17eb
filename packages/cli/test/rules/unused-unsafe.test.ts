import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, folder, manifest, outcomes, read, report } from "../harness.ts";
import { unsafeUnder, withFeatures } from "../samples.ts";

test("a block that only two features together need is held, with their names", () => {
  const root = withFeatures(
    `${unsafeUnder('feature = "a"')}#[cfg(feature = "b")]\npub fn f() { unsafe { step() } }\n`,
    "a",
    "b",
    "c",
  );
  const result = report(root);
  assert.equal(outcomes(result), ["6:configuration"]);
  assert.match(result.findings[0].message, "--features a,b");
  assert.equal(outcomes(report(root, ["-F", "b", "--matrix=off"])), ["6:unchecked"]);
  assert.is(report(root, ["--matrix=off"]).blocks.uncompiled, 1);
});

test("an edit is verified with no features, with all and in release, whatever the code says", () => {
  const files = (body) => ({
    "Cargo.toml": manifest('[features]\ndefault = ["a"]\na = []\nb = []\nc = []\nd = []\ne = []\n'),
    "src/lib.rs": `pub fn f(p: &u8) -> u8 { unsafe { ${body} } }\n`,
  });
  const checked = (body, ...args) => report(crate(files(body)), ["--lib", ...args]).configurations.checked;
  assert.equal(checked("*p"), ["default", "--no-default-features", "--all-features", "--release"]);
  assert.equal(checked("*p", "--all-features", "--release").slice(1), [
    "--release",
    "--no-default-features --release",
    "--all-features --profile=dev",
  ]);
  assert.equal(checked("*p", "--matrix=off"), ["default"]);
  assert.equal(checked("*(p as *const u8)"), ["default"], "a package with no finding pays nothing");
});

test("with --lib, the tests are asked what they need, and yield no findings", () => {
  const root = crate({
    "src/lib.rs": `${unsafeUnder("test")}pub fn f() { unsafe { step() } }\n#[test]\nfn t() { unsafe {} }\n`,
  });
  assert.equal(outcomes(report(root, ["--lib"])), ["5:configuration"]);
});

test("a definition behind the feature of another member is found, and rust-version is inherited", () => {
  const root = folder({
    "Cargo.toml": '[workspace]\nmembers = ["app"]\nresolver = "2"\n[workspace.package]\nrust-version = "1.70"\n',
    "app/Cargo.toml": manifest(
      'rust-version.workspace = true\n[dependencies]\nbase = { path = "../base" }\n',
      2021,
      "app",
    ),
    "app/src/lib.rs":
      "static mut S: u8 = 0;\npub fn f() { unsafe { base::step() } }\npub fn g() -> *const u8 { unsafe { std::ptr::addr_of!(S) } }\npub fn h() { unsafe { base::calm() } }\n",
    "base/Cargo.toml": manifest("[features]\nfast = []\n", 2021, "base"),
    "base/src/lib.rs": `${unsafeUnder('feature = "fast"')}pub fn calm() {}\n`,
  });
  assert.equal(outcomes(report(root, ["-p", "app"])), ["2:configuration", "3:rust-version", "4:fixable"]);
  const { findings, notes } = report(root, ["-p", "app", "--ignore-rust-version"]);
  assert.match(notes.join(), "needs Rust 1.82");
  // A path has only one version.
  assert.not.match(findings[2].message, "version bound");
});

test("a macro's block stays while one of its calls is uncompiled", () => {
  const macro = "macro_rules! run { ($f:path) => { unsafe { $f() } } }\npub fn calm() {}\npub fn f() { run!(calm) }\n";
  const root = crate({ "src/lib.rs": `${macro}#[cfg(windows)]\nmod w;\n`, "src/w.rs": "fn g() { run!(other) }\n" });
  const { findings } = report(root);
  assert.equal([findings[0].reason, findings[0].related[0].file], ["unchecked", "src/w.rs"]);
});

test("a block that a procedural macro made is held, and one that it passes through is fixed", () => {
  const root = crate({
    "Cargo.toml": manifest('[dependencies]\nmacros = { path = "macros" }\n'),
    "macros/Cargo.toml": manifest("[lib]\nproc-macro = true\n", 2021, "macros"),
    "macros/src/lib.rs": `use proc_macro::*;
      #[proc_macro] pub fn guarded(input: TokenStream) -> TokenStream {
        let span = input.clone().into_iter().next().unwrap().span();
        let mut body = Group::new(Delimiter::Brace, input);
        body.set_span(span);
        [TokenTree::from(Ident::new("unsafe", span)), body.into()].into_iter().collect()
      }
      #[proc_macro_attribute] pub fn same(_: TokenStream, item: TokenStream) -> TokenStream { item }`,
    "src/lib.rs": "pub fn f(n: u8) -> u8 { macros::guarded!(n) }\n#[macros::same]\npub fn g() -> u8 { unsafe { 1 } }\n",
  });
  assert.equal(outcomes(apply(root)), ["1:macro", "3:fixed"]);
});

test("an expectation of unsafe_code is not left unfulfilled", () => {
  const root = crate({
    "src/lib.rs": "#[expect(unsafe_code)]\npub fn f() -> u8 { unsafe { 1 } }\npub fn g() -> u8 { unsafe { 1 } }\n",
  });
  apply(root);
  assert.is(read(root, "src/lib.rs"), "pub fn f() -> u8 { 1 }\npub fn g() -> u8 { 1 }\n");
});

test("with --lib, tests are compiled only as witnesses, and hide no finding behind a feature", () => {
  const gated = '#[cfg(feature = "a")]\npub const A: u8 = unsafe { 1 };\n';
  const seen = (rest) => {
    const result = report(withFeatures(gated + rest, "a"), ["--lib"]);
    return [outcomes(result), result.configurations.checked];
  };
  assert.equal(seen("#[cfg(test)]\nconst B: u8 = unsafe { 1 };\n"), [
    ["2:fixable"],
    ["default", "--features a", "--release"],
  ]);
  assert.equal(seen(`${unsafeUnder("test")}pub fn f() { unsafe { step() } }\n`)[0], ["2:fixable", "7:configuration"]);
});

test("a test that is only a witness has no oversized block either", () => {
  const oversized =
    "#[cfg(test)]\npub unsafe fn g(p: *const u8) -> u8 {\n    unsafe {\n        let one = 1;\n        one + *p\n    }\n}\n";
  const root = crate({ "src/lib.rs": `${unsafeUnder("test")}pub fn f() { unsafe { step() } }\n${oversized}` });
  const rulesFound = (...args) =>
    report(root, ["--rule=unused_unsafe,oversized_unsafe", ...args]).findings.map(({ rule }) => rule);
  assert.equal(rulesFound(), ["unused_unsafe", "oversized_unsafe"]);
  assert.equal(rulesFound("--lib"), ["unused_unsafe"]);
});

test("--trust-unsafe-fn follows groups, cfg_attr, other files and the edition", () => {
  const body = "pub unsafe fn f(p: *const u8) -> u8 { unsafe { *p } }\n";
  const files = {
    "src/lib.rs": `#[warn(rust_2024_compatibility)]\npub mod a;\n#[cfg_attr(unix, expect(unsafe_op_in_unsafe_fn))]\npub mod b;\n#[cfg_attr(windows, deny(unsafe_op_in_unsafe_fn))]\npub mod c;\npub mod d;\n${body}`,
    "src/a.rs": body,
    "src/b.rs": body,
    "src/c.rs": body,
    "src/d.rs": `#![allow(unsafe_op_in_unsafe_fn)]\n${body}`,
  };
  const found = (edition) =>
    report(crate(files, edition), ["--trust-unsafe-fn"]).findings.map(
      ({ file, reason, related }) => `${file} ${reason ?? related.at(-1).message.split("` is ")[1]}`,
    );
  assert.equal(found(2021), ["src/c.rs unchecked", "src/d.rs allowed here", "src/lib.rs allowed by default"]);
  assert.equal(found(2024), ["src/d.rs allowed here"]);
});

test.run();
