// How much a new block holds, and the attributes and comments around it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, crate, exec, manifest, outcomes, read, refuses, report, REPOSITORY, testIf } from "../harness.ts";

const WRAP = "--rule=unsafe_op_in_unsafe_fn";
const noClippy = exec(".", "cargo", ["clippy", "-V"]).status === 0 ? "" : "needs clippy";
const count = (text, part) => text.split(part).length - 1;

function wrapped(source, args = [], extra = "") {
  const root = crate({ "Cargo.toml": manifest(extra), "src/lib.rs": source });
  const result = apply(root, [WRAP, "--lib", ...args]);
  assert.not.ok(
    result.findings.some(({ status }) => status !== "fixed"),
    JSON.stringify(result.findings),
  );
  return { root, result, text: read(root, "src/lib.rs") };
}

function passesClippy(root, ...flags) {
  const { status, stderr } = exec(root, "cargo", ["clippy", "--", "-Aclippy::missing_safety_doc", ...flags]);
  assert.is(status, 0, stderr);
}

const page = read(REPOSITORY, "docs/edits.md");
const [[, , bare], ...examples] = page.matchAll(/```rust\n\/\/ (\w+)[^\n]*\n([^`]*)```/g);
for (const [, style, expected] of examples) {
  test(`the example of the style ${style} in docs/edits.md is what the tool writes, once`, () => {
    const { root, text } = wrapped(bare, [`--block-style=${style}`]);
    assert.is(text, expected);
    const again = report(root, [WRAP, "--rule=unused_unsafe,oversized_unsafe", `--block-style=${style}`]);
    assert.equal(again.findings, []);
  });
}

test("the style is a project setting, the flag overrides it, and a wrong one is refused", () => {
  assert.is(examples.length, 4);
  const setting = (style) => `[package.metadata.unsafe-fix]\nblock-style = "${style}"\n`;
  assert.is(count(wrapped(bare, [], setting("merged")).text, "unsafe {"), 1);
  assert.is(count(wrapped(bare, ["--block-style=tight"], setting("merged")).text, "unsafe {"), 3);
  refuses(cli(crate({ "Cargo.toml": manifest(setting("wide")), "src/lib.rs": bare })), /must be one of auto, single/);
});

const PAIR = `pub struct Pair {
    pub first_of_the_two: u8,
    pub second_of_the_two: u8,
}
pub unsafe fn pair(a: *const u8, b: *const u8) -> Pair {
    Pair {
        first_of_the_two: *a,
        second_of_the_two: *b,
    }
}
`;

test("each field of a tall struct gets its own block, unless the package's blocks hold whole structs", () => {
  assert.match(wrapped(PAIR).text, "first_of_the_two: unsafe { *a },\n        second_of_the_two: unsafe { *b },");
  const whole = (name) =>
    `pub unsafe fn ${name}(a: *const u8) -> Pair {\n    unsafe {\n        Pair {\n            first_of_the_two: *a,\n            second_of_the_two: *a,\n        }\n    }\n}\n`;
  assert.is(count(wrapped(PAIR + whole("one") + whole("two")).text, "unsafe {\n        Pair {"), 3);
});

test("operations do not share a block across a branch of safe code", () => {
  const { text } = wrapped(
    "pub unsafe fn f(a: *const u8, b: *const u8, c: bool) -> u8 {\n    u8::max(*a, u8::min(if c { 1 } else { 2 }, *b))\n}\n",
  );
  assert.match(text, "u8::max(unsafe { *a }, u8::min(if c { 1 } else { 2 }, unsafe { *b }))");
});

testIf(noClippy, "clippy accepts `single`, also where operations lie within one another", () => {
  const { root, text } = wrapped(
    `pub unsafe fn same(a: *const u8, b: *const u8) -> bool {\n    *a == *b\n}
pub unsafe fn sum(a: *const u8, b: *const u8) -> u8 {\n    *a + *b\n}
pub unsafe fn second(a: *const u8) -> u8 {\n    *a.add(1)\n}\n`,
    ["--block-style=single"],
  );
  assert.equal([count(text, "unsafe {"), count(text, "allow(")], [5, 1]);
  passesClippy(root, "-Dwarnings", "-Dclippy::multiple_unsafe_ops_per_block");
});

test("a shared block that would end a variable early falls back to small ones", () => {
  const source = `pub struct Guard;
impl Drop for Guard {\n    fn drop(&mut self) {}\n}
unsafe fn lock() -> Guard {\n    Guard\n}
pub unsafe fn f(p: *mut u8) {\n    let _guard = lock();\n    p.write(1);\n    println!("still locked");\n}\n`;
  const { text } = wrapped(source, ["--block-style=merged"]);
  assert.match(text, "    let _guard = unsafe { lock() };\n    unsafe { p.write(1) };\n");
});

test("`auto` learns from the package's blocks, and -v says so", () => {
  const own = (n) => `pub fn own${n}(p: &u8) -> u32 {\n    unsafe { std::ptr::read(p) as u32 }\n}\n`;
  const source = "pub unsafe fn f(p: *const u8) -> u32 {\n    let n = p.read() as u32;\n    n + 1\n}\n";
  assert.match(wrapped(source + own(1)).text, "unsafe { p.read() } as u32;");
  assert.match(wrapped(source + own(1) + own(2)).text, "unsafe { p.read() as u32 };");
  const root = crate({ "src/lib.rs": source + own(1) + own(2) });
  assert.match(cli(root, [WRAP, "-v"]).stdout, "new blocks in `sample` take in a cast, as 2 of 2 similar ones do");
  assert.not.match(cli(root, [WRAP]).stdout, "take in a cast");
});

test("braces that hold nothing but the new block take the keyword themselves", () => {
  const source = (comment) => `pub unsafe fn f(p: *mut u8) -> u8 {
    let n = {
        ${comment}
        p.write(1);
        p.read()
    };
    { *p }.wrapping_add(n)
}
`;
  const plain = source("// Start afresh.");
  assert.is(wrapped(plain).text, plain.replace("= {", "= unsafe {").replace("{ *p }", "unsafe { *p }"));
  // Clippy wants the comment above the block.
  assert.match(wrapped(source("// SAFETY: it is valid.")).text, "valid.\n        unsafe {\n");
});

test("so do braces that are a statement, or the tail of a block", () => {
  const source = `pub unsafe fn f(p: *mut u8) -> u8 {
    {
        p.write(1);
        p.write(2);
    }
    println!("written");
    #[allow(clippy::all)]
    {
        p.write(3);
        p.read()
    }
}
`;
  assert.is(wrapped(source).text, source.replaceAll("    {\n", "    unsafe {\n"));
});

test("and braces that are an operand", () => {
  const source = `pub unsafe fn f(p: *const u8) -> u32 {
    while { p.read_volatile() } != 0 {}
    let low = ({ *p }).count_ones();
    let high = { *p } as u32;
    low + high
}
`;
  assert.is(wrapped(source).text, source.replaceAll(/\{ \*?p\b/g, "unsafe $&"));
});

/** rustfmt would change this line, so the file that has it is not formatted after an edit. */
const UNFORMATTED = "pub const  ONE: u8 = 1;\n";

test("a new block breaks its line only if that would pass 100 columns, whatever follows the block", () => {
  for (const [before, after] of [
    ["", ""],
    ["let _ = Some(", ");"],
  ]) {
    const isBrokenAt = (columns) => {
      const name = "p".repeat(columns - `    ${before}unsafe { std::ptr::read() }${after}`.length);
      const source = `pub unsafe fn f(${name}: *const ()) {\n    ${before}std::ptr::read(${name})${after}\n}\n`;
      return wrapped(UNFORMATTED + source).text.includes("unsafe {\n");
    };
    assert.equal([100, 101].map(isBrokenAt), [false, true], before);
  }
});

test("a tall block opens right after the `=`, unless a comment stands there", () => {
  const call = `std::ptr::read(p.cast::<[u8; ${"1 + ".repeat(14)}1]>())`;
  const source = (value) => `${UNFORMATTED}pub unsafe fn f(p: *const u8) -> u8 {
    let mut all =${value};
    assert!(all[0] > 0);
    all =${value};
    all[0]
}
`;
  assert.is(wrapped(source(`\n        ${call}`)).text, source(` unsafe {\n        ${call}\n    }`));
  assert.is(
    wrapped(source(` // all =\n        ${call}`)).text,
    source(` // all =\n        unsafe {\n            ${call}\n        }`),
  );
});

const UNION = "pub union Word {\n    pub number: u32,\n    pub bytes: [u8; 4],\n}\n";

test("a `match` on a union's field stays outside the block, unless its patterns need the place", () => {
  const matching = (field, arms) =>
    wrapped(`${UNION}pub unsafe fn f(word: &mut Word) {\n    match word.${field} {\n        ${arms}\n    }\n}\n`).text;
  assert.match(matching("number", "0 => {}\n        _ => panic!(),"), "match unsafe { word.number } {");
  assert.match(matching("number", "ref mut n => *n = 1,"), "unsafe {\n        match word.number {");
  // Unless the first byte is 0, the other three may never have been written.
  for (const pattern of ["[0, ..]", "[0, 0, 0, 0]"])
    assert.match(matching("bytes", `${pattern} => {}\n        _ => panic!(),`), "unsafe {\n        match word.bytes {");
});

test("one oddly indented line does not set the step of a new block", () => {
  const { text } = wrapped(`pub fn one() -> u8 {
    1
}
pub fn two() -> u8 {
    2
}
pub unsafe fn f(p: *mut u8) {
     // One space too many.
    p.write(1);
    p.write(2);
}
`);
  assert.match(text, "    unsafe {\n        p.write(1);\n        p.write(2);\n    }\n");
});

test("a package that takes in the calls around an operation does so for a whole value, and not in a condition", () => {
  const own = (n) => `pub fn own${n}(p: &u8) -> Option<u8> {\n    unsafe { Some(std::ptr::read(p)) }\n}\n`;
  const source = `pub unsafe fn f(p: *const bool) -> Option<bool> {
    if std::hint::black_box(p.read()) {
        return Some(p.read());
    }
    Some(p.read())
}
`;
  const { text } = wrapped(source + own(1) + own(2));
  assert.match(text, "black_box(unsafe { p.read() }) {\n        return Some(unsafe { p.read() });");
  assert.match(text, "    unsafe { Some(p.read()) }\n");
});

const DOCUMENTED = ["one", "two"]
  .map(
    (name) =>
      `pub fn ${name}(p: &u8) -> u8 {\n    // SAFETY: it is a reference.\n    unsafe { std::ptr::read(p) }\n}\n`,
  )
  .join("");

test("an assignment to a variable stays outside, as a `let` does, also right under a SAFETY comment", () => {
  const own = (name) =>
    `pub fn ${name}(p: &u8) -> Option<u8> {\n    // SAFETY: it is a reference.\n    unsafe { Some(std::ptr::read(p)) }\n}\n`;
  const source = `pub unsafe fn f(p: *const u8, mut n: u8) -> u8 {
    assert!(n > 0);
    // SAFETY: the caller vouches for it.
    n = *p;
    n
}
`;
  assert.match(wrapped(source + own("one") + own("two")).text, "    n = unsafe { *p };\n");
});

test("a block reaches up to its SAFETY comment, where the package keeps the two together", () => {
  const source = `pub unsafe fn push(at: &mut *mut u8, n: u8) {
    // SAFETY: there is room for one more.
    at.write(n);
    *at = at.add(1);
}
pub unsafe fn pick(p: *const u8, n: usize) -> u8 {
    match n {
        0 => 0,
        // SAFETY: the caller vouches for it.
        _ => {
            let i = n - 1;
            p.add(i).read_unaligned()
        }
    }
}
`;
  const { text } = wrapped(source + DOCUMENTED);
  assert.match(text, "    unsafe {\n        at.write(n);\n        *at = at.add(1);\n    }\n");
  assert.match(text, "_ => unsafe {\n            let i = n - 1;\n            p.add(i).read_unaligned()\n");
  for (const apart of [wrapped(source), wrapped(source + DOCUMENTED, ["--block-style=tight"])])
    assert.equal([count(apart.text, "= unsafe { at.add(1) };"), count(apart.text, "_ => {")], [1, 1]);
});

test("but not where that would drop a variable early", () => {
  const source = `pub unsafe fn f(p: *mut u8, lock: &std::sync::Mutex<()>) {
    // SAFETY: the lock is held.
    let _guard = lock.lock();
    p.write_unaligned(u8::MAX);
    println!("still locked");
}
`;
  assert.match(
    wrapped(source + DOCUMENTED).text,
    "    let _guard = lock.lock();\n    unsafe { p.write_unaligned(u8::MAX) };\n",
  );
});

test("an operation with a SAFETY comment of its own gets its own block, within a chain or a call too", () => {
  const source = `pub unsafe fn chain(a: *const Option<u8>, b: *const u8) -> u8 {
    // SAFETY: the caller vouches for the first.
    a.read().unwrap_or(
        // SAFETY: and for the second.
        b.read(),
    )
}
pub unsafe fn call(a: *const u8, b: *const u8) -> u8 {
    u8::max(
        // SAFETY: the caller vouches for the first.
        a.read(),
        // SAFETY: and for the second.
        b.read(),
    )
}
`;
  const expected = source.replaceAll(/[ab]\.read\(\)/g, "unsafe { $& }");
  assert.is(wrapped(source + DOCUMENTED).text, expected + DOCUMENTED);
});

test("a run of statements ends before one that has a SAFETY comment inside it", () => {
  const source = `pub unsafe fn f(a: *const u8, b: *const u8) -> u8 {
    let first = a.read();
    u8::max(
        first,
        // SAFETY: the caller vouches for it.
        b.read(),
    )
}
`;
  const expected = source.replaceAll(/[ab]\.read\(\)/g, "unsafe { $& }");
  assert.is(wrapped(source, ["--block-style=merged"]).text, expected);
});

test("a safe function of the package's own, around an operation, is not taken for one", () => {
  const own = (n) => `pub fn own${n}(p: &u8) -> bool {\n    unsafe { Status::of(std::ptr::read(p)) }\n}\n`;
  const source = `macro_rules! declare {\n    ($name:ident) => {\n        pub struct $name;\n    };\n}\ndeclare!(Status);
impl Status {\n    fn of(n: u8) -> bool {\n        n == 0\n    }\n}
pub unsafe fn f(p: *const u8) -> bool {\n    Status::of(p.read())\n}\n`;
  assert.match(wrapped(source + own(1) + own(2)).text, "unsafe { Status::of(p.read()) }");
});

test("a chain is not followed into a closure of statements", () => {
  const { text } = wrapped(`pub struct Slot {\n    pub name: Option<String>,\n}
unsafe fn slot<'a>(p: *const Slot) -> &'a Slot {\n    unsafe { &*p }\n}
pub unsafe fn f(p: *const Slot) -> bool {
    slot(p).name.iter_all(|name| {
        let size = name.len();
        size > 1
    })
}
trait All {\n    fn iter_all(&self, test: impl Fn(&String) -> bool) -> bool;\n}
impl All for Option<String> {\n    fn iter_all(&self, test: impl Fn(&String) -> bool) -> bool {\n        self.iter().all(test)\n    }\n}
`);
  assert.match(text, "unsafe { slot(p) }.name.iter_all(|name| {");
});

test("arguments that were aligned by hand keep their lines", () => {
  const { text } = wrapped(`pub unsafe fn f(p: *const u8) -> usize {
    let all = std::slice::from_raw_parts(p,
                                         4);
    all.len()
}
`);
  assert.match(text, `= unsafe { std::slice::from_raw_parts(p,\n${" ".repeat(41)}4) };`);
});

test("a shared block that may fail does not count as covering code that was not compiled", () => {
  const source = `pub struct Guard;
impl Drop for Guard {\n    fn drop(&mut self) {}\n}
unsafe fn lock() -> Guard {\n    Guard\n}
#[cfg(not(target_os = "haiku"))]\nfn keep(n: u8) -> u8 {\n    n\n}
#[cfg(target_os = "haiku")]\nunsafe fn keep(n: u8) -> u8 {\n    n\n}
pub unsafe fn f(p: *mut u8) {
    unsafe {
        let _guard = lock();
        keep(p.read());
        println!("still locked");
    }
}
`;
  const run = (text, rule) => outcomes(report(crate({ "src/lib.rs": text }), [rule, "--block-style=merged", "--lib"]));
  assert.equal(run(source, "--rule=oversized_unsafe"), ["17:unchecked"]);
  const withoutBlock = source.replace("    unsafe {\n", "    {\n");
  assert.equal(run(withoutBlock, WRAP), ["16:unchecked", "18:fixable", "19:fixable"]);
});

const KERNEL = `use std::arch::x86_64::*;

#[target_feature(enable = "avx2")]
pub unsafe fn mix(a: __m256i, b: __m256i) -> __m256i {
    let sum = _mm256_add_epi32(a, b);
    let low = _mm256_slli_epi32(sum, 3);
    _mm256_sub_epi32(low, a)
}
`;
const OLD_RUST = 'rust-version = "1.70"\n';

test("a kernel gets one block, or in the style `tight` one attribute, and `stale_allow` takes it back", () => {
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
