// The attributes that come with an edit, and what clippy makes of it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, exec, manifest, outcomes, read, testIf } from "../harness.ts";
import { count, noClippy, passesClippy, WRAP, wrapped } from "./wrapping.ts";

const KERNEL = `use std::arch::x86_64::*;

#[target_feature(enable = "avx2")]
pub unsafe fn mix(a: __m256i, b: __m256i) -> __m256i {
    let sum = _mm256_add_epi32(a, b);
    let low = _mm256_slli_epi32(sum, 3);
    _mm256_sub_epi32(low, a)
}
`;
const OLD_RUST = 'rust-version = "1.70"\n';

test("a SIMD function gets one block, or in the style `tight` one attribute, and `stale_allow` takes it back", () => {
  const [one, tight] = [[], ["--block-style=tight"]].map((args) => wrapped(KERNEL, args, OLD_RUST));
  assert.equal([count(one.text, "unsafe {"), count(one.text, "allow(")], [1, 1]);
  assert.equal([count(tight.text, "unsafe {"), count(tight.text, "allow(")], [3, 1]);
  for (const { root } of [one, tight]) {
    assert.not.match(exec(root, "cargo", ["check"]).stderr, "warning");
    apply(root, ["--rule=stale_allow", "--ignore-rust-version"]);
    assert.is(read(root, "src/lib.rs"), KERNEL);
  }
});

test("an attribute that the new block needs is not taken for stale", () => {
  const source = KERNEL.replace("pub unsafe", "#[allow(unused_unsafe)]\npub unsafe");
  const root = crate({ "Cargo.toml": manifest(OLD_RUST), "src/lib.rs": source });
  assert.is(outcomes(apply(root, [WRAP, "--rule=stale_allow", "--lib"]))[0], "4:rust-version");
  assert.match(read(root, "src/lib.rs"), "#[allow(unused_unsafe)]\npub unsafe");
  assert.is(count(read(root, "src/lib.rs"), "allow("), 1);
});

const ADDRESSES = `static mut S: u8 = 0;
pub fn f() -> bool {
    let a = unsafe { std::ptr::addr_of!(S) };
    let b = unsafe { std::ptr::addr_of!(S) };
    a == b
}
`;

test("--silence-held gives a function one attribute, unless that would hide another block", () => {
  const silenced = (source) => {
    const root = crate({ "Cargo.toml": manifest(OLD_RUST), "src/lib.rs": source });
    apply(root, ["--silence-held", "--lib"]);
    return read(root, "src/lib.rs");
  };
  assert.is(
    silenced(ADDRESSES),
    ADDRESSES.replace("pub fn", "#[allow(unused_unsafe)] // Needed before Rust 1.82.\npub fn"),
  );
  const withUnseen = ADDRESSES.replace("    a == b", '    #[cfg(target_os = "haiku")]\n    unsafe {};\n    a == b');
  assert.is(count(silenced(withUnseen), "    #[allow(unused_unsafe)]"), 2);
});

test("`stale_allow` does not trade its attribute for one on the braces", () => {
  const source = `pub fn f(mut n: u8, show: fn(u8)) {
    #[allow(unused_unsafe)]
    std::mem::swap(&mut 1, &mut { n });
    #[allow(unused_unsafe)]
    show(unsafe { std::cell::RefCell::new(n).borrow().clone() });
    n += 1;
    show(n);
}
`;
  const root = crate({ "src/lib.rs": source }, 2024);
  assert.equal(outcomes(apply(root, ["--rule=stale_allow", "--lib"])), ["2:fixed", "4:behaviour"]);
  assert.not.match(read(root, "src/lib.rs"), "unused_braces");
});

testIf(noClippy, "an edit that the crate's clippy settings reject is not made in that form", () => {
  const source =
    "#![deny(clippy::all)]\npub fn f(a: bool, b: bool, g: fn()) {\n    if a {\n        unsafe {\n            if b {\n                g();\n            }\n        }\n    }\n}\n";
  const root = crate({ "src/lib.rs": source });
  passesClippy(root);
  apply(root);
  passesClippy(root);
});

const WANTS_SEMICOLON = "#![deny(clippy::semicolon_if_nothing_returned)]\n";

testIf(noClippy, "a call that ends a block gets the `;` that clippy asks for, once its own block is gone", () => {
  const source = (call) => `${WANTS_SEMICOLON}pub fn f(n: u8, g: fn()) {
    for _ in 0..n {
        ${call}
    }
    if n == 0 {
        ${call}
    }
    match n {
        1 => {
            g();
            ${call}
        }
        _ => g(),
    }
}
pub fn h(g: fn()) {
    ${call}
}
`;
  const root = crate({ "src/lib.rs": source("unsafe { g() }") });
  passesClippy(root);
  assert.equal(
    apply(root).findings.map(({ proved }) => proved),
    [true, true, true, true],
  );
  assert.is(read(root, "src/lib.rs"), source("g();"));
  passesClippy(root);
});

testIf(noClippy, "but not where the `;` would drop a temporary sooner, or the block may have a value elsewhere", () => {
  const root = crate({
    "src/lib.rs": `${WANTS_SEMICOLON}pub fn order(make: fn() -> String, g: fn(&str)) {
    let _dropped_first = make();
    unsafe { g(&make()) }
}
pub fn value() -> impl Sized {
    // The type is whatever another crate makes it on each platform.
    unsafe { std::thread::yield_now() }
}
`,
  });
  assert.equal(outcomes(apply(root)), ["4:behaviour", "8:verification"]);
});

test("the new blocks that clippy wants a SAFETY comment for are listed", () => {
  const source = `#![warn(clippy::undocumented_unsafe_blocks)]
pub unsafe fn f(p: *mut u8) -> u8 {
    // SAFETY: the caller vouches for it.
    p.write(
        1,
    );
    let n = *p;
    n + 1
}
`;
  const { result, text } = wrapped(source);
  const line = text.split("\n").findIndex((each) => each.includes("let n")) + 1;
  assert.match(result.notes.join("\n"), new RegExp(`SAFETY comments that clippy asks for.*: src/lib.rs:${line}$`, "m"));
});

test.run();
