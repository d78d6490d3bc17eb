// Unsafe code that no plain `unsafe { … }` in a listed file shows.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, crate, manifest, report, write } from "../harness.ts";
import { application, published, reading } from "./registry.ts";

const DERIVE = `use proc_macro::TokenStream;
#[proc_macro_derive(Shared)]
pub fn shared(_: TokenStream) -> TokenStream {
    "unsafe impl Sync for Handle {} impl Handle { pub fn get(&self) -> u8 { unsafe { *self.0 } } }".parse().unwrap()
}
`;
const MAIN = `#[derive(Clone, Copy, PartialEq, derive::Shared)]
pub struct Handle(*mut u8);
#[derive(PartialEq)]
pub enum Either { A(u8), B(u8) }
thread_local!(static PLAIN: u8 = 1; static EARLY: u8 = const { 2 });
extern "C" { fn abs(n: i32) -> i32; }
fn main() {
    let _pinned = std::pin::pin!(vec![1]);
    let p = &1u8 as *const u8;
    println!("{} {}", peeking::peek!(p), unsafe { abs(1) });
}
`;
const withMacros = () => {
  const root = application(
    '[dependencies]\nderive = "1"\npeeking = "1"\n',
    published("derive", "1.0.0", DERIVE, "[lib]\nproc-macro = true\n"),
    published("peeking", "1.0.0", "#[macro_export]\nmacro_rules! peek { ($p:expr) => { unsafe { *$p } } }\n"),
  );
  write(root, { "src/main.rs": MAIN });
  return root;
};

test("what other crates' macros expand to is listed where it comes in, and neither the standard library's nor written code is", () => {
  const root = withMacros();
  for (const args of [[], ["--dependencies"]]) {
    const { blocks, items, expanded } = report(root, ["audit", ...args]).files.find(
      ({ file }) => file === "src/main.rs",
    );
    assert.equal(
      expanded.map(({ line, owner, code }) => `${line} ${owner} ${code.text}`),
      [
        "2 sample::Handle unsafe impl Sync for Handle {}",
        "2 sample::Handle::get unsafe { *self.0 }",
        "7 sample::main unsafe { *p }",
      ],
    );
    assert.equal([blocks.length, items.length], [1, 1]);
  }
  assert.match(cli(root, ["audit", "--format=html"]).stdout, "<pre>unsafe impl Sync for Handle {}</pre>");
});

test("where that cannot be seen, a note says so", () => {
  const root = withMacros();
  assert.match(
    report(root, ["audit"], { env: { RUSTC_BOOTSTRAP: "-1" } }).notes.join(),
    "is not known: RUSTC_BOOTSTRAP is -1",
  );
  assert.match(report(root, ["audit", "--engine=syntax"]).notes.join(), "macros of other crates");
});

test("neither `ignore`, nor a macro's own syntax, nor a test that does not compile hides anything", () => {
  const macros = "macro_rules! run { ($b:tt) => { unsafe $b } }\npub fn f(p: *const u8) -> u8 { run!({ *p }) }\n";
  const root = crate({
    "Cargo.toml": manifest('[package.metadata.unsafe-fix]\nignore = ["src/raw.rs"]\n'),
    "src/lib.rs": `pub mod raw;\n${macros}`,
    "src/raw.rs": reading("ignored"),
    "tests/broken.rs": `${reading("broken")}const A: u8 = "";\n`,
  });
  assert.equal(
    report(root, ["audit"]).files.flatMap(({ blocks }) => blocks.map(({ owner, status }) => `${owner} ${status}`)),
    ["sample::run! unknown", "sample::raw::ignored needed", "broken::broken uncompiled"],
  );
});

test("a long listing is one screen, with large public code before one-line functions, and -v has all", () => {
  const small = Array.from({ length: 70 }, (_, n) => `pub unsafe fn one${n}(p: *const u8) -> u8 { *p }\n`).join("");
  const large = `pub fn large(b: &mut [u8; 9]) {\n    unsafe {\n${"        *b.get_unchecked_mut(0) += 1;\n".repeat(9)}    }\n}\n`;
  const pointers = ["pub fn open", "fn hidden", "pub unsafe fn declared"].map(
    (head) => `${head}(p: *const u8) -> u8 { unsafe { *p } }\n`,
  );
  const root = crate({ "src/lib.rs": small + large + pointers.join("") });
  const lines = cli(root, ["audit"]).stdout.split("\n");
  assert.ok(lines.length <= 40);
  assert.match(lines[1], "sample::open: safe code can pass any `p`");
  assert.match(lines[2], "sample::large: 11 lines, no reason given, public");
  assert.is(cli(root, ["audit", "-v"]).stdout.match(/unsafe fn one/g).length, 70);
  assert.equal(
    report(root, ["audit"]).files[0].blocks.map(({ dereferencesArgument }) => dereferencesArgument),
    [undefined, "p", undefined, undefined],
  );
});

test.run();
