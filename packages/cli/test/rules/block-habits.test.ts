// What `auto` learns from a package's own blocks.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, crate } from "../harness.ts";
import { count, WRAP, wrapped } from "./wrapping.ts";

test("`auto` learns from the package's blocks, and -v says so", () => {
  const own = (n) => `pub fn own${n}(p: &u8) -> u32 {\n    unsafe { std::ptr::read(p) as u32 }\n}\n`;
  const source = "pub unsafe fn f(p: *const u8) -> u32 {\n    let n = p.read() as u32;\n    n + 1\n}\n";
  assert.match(wrapped(source + own(1)).text, "unsafe { p.read() } as u32;");
  assert.match(wrapped(source + own(1) + own(2)).text, "unsafe { p.read() as u32 };");
  const root = crate({ "src/lib.rs": source + own(1) + own(2) });
  assert.match(cli(root, [WRAP, "-v"]).stdout, "new blocks in `sample` take in a cast, as 2 of 2 similar ones do");
  assert.not.match(cli(root, [WRAP]).stdout, "take in a cast");
});

const TRYING =
  "pub unsafe fn f(p: *const Option<u8>) -> Option<u8> {\n    let n = p.read()?;\n    n.checked_add(1)\n}\n";
const [TRY_INSIDE, TRY_OUTSIDE] = ["unsafe { std::ptr::read(p)? }", "unsafe { std::ptr::read(p) }?"];
const functionsWith = (values) =>
  values
    .map(
      (value, n) =>
        `pub unsafe fn own${n}(p: &Option<u8>) -> Option<u8> {\n    let n = ${value};\n    n.checked_add(1)\n}\n`,
    )
    .join("");

test("in a package that is of two minds about a `?`, the commoner way wins", () => {
  const mostly = (usual, rare) => TRYING + functionsWith([usual, rare, usual, rare, usual]);
  assert.match(wrapped(mostly(TRY_INSIDE, TRY_OUTSIDE)).text, "unsafe { p.read()? };");
  assert.match(wrapped(mostly(TRY_OUTSIDE, TRY_INSIDE)).text, "unsafe { p.read() }?;");
  const root = crate({ "src/lib.rs": mostly(TRY_OUTSIDE, TRY_INSIDE) });
  assert.match(cli(root, [WRAP, "-v"]).stdout, "leave a `?` outside, as 3 of 5 similar ones do");
});

test("a wide block in a safe function counts for less than a narrow one", () => {
  const own = (value, n) => `pub fn cast${n}(p: &u8) -> u32 {\n    let n = ${value};\n    n + 1\n}\n`;
  const [wide, narrow] = ["unsafe { std::ptr::read(p) as u32 }", "unsafe { std::ptr::read(p) } as u32"];
  const source = "pub unsafe fn f(p: *const u8) -> u32 {\n    let n = p.read() as u32;\n    n + 1\n}\n";
  const blocks = [wide, narrow, wide, narrow, wide].map(own).join("");
  assert.match(wrapped(source + blocks).text, "unsafe { p.read() } as u32;");
  assert.match(wrapped(source + blocks.replaceAll("pub fn", "pub unsafe fn")).text, "unsafe { p.read() as u32 };");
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

test("a safe function of the package's own, around an operation, is not taken for one", () => {
  const own = (n) => `pub fn own${n}(p: &u8) -> bool {\n    unsafe { Status::of(std::ptr::read(p)) }\n}\n`;
  const source = `macro_rules! declare {\n    ($name:ident) => {\n        pub struct $name;\n    };\n}\ndeclare!(Status);
impl Status {\n    fn of(n: u8) -> bool {\n        n == 0\n    }\n}
pub unsafe fn f(p: *const u8) -> bool {\n    Status::of(p.read())\n}\n`;
  assert.match(wrapped(source + own(1) + own(2)).text, "unsafe { Status::of(p.read()) }");
});

test.run();
