import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, manifest, observe, outcomes, read, report } from "../harness.ts";

const RULE = "--rule=static_mut_refs";
const PRELUDE = `#![allow(dead_code)] use std::mem::MaybeUninit; struct Pair { a: u8, b: [u8; 2] }
static mut N: u32 = 1; static mut A: [u8; 2] = [2, 3]; static mut V: Vec<u8> = Vec::new();
static mut M: MaybeUninit<u16> = MaybeUninit::new(4); static mut P: Pair = Pair { a: 5, b: [6, 7] };
fn show<T: std::fmt::Debug>(p: *const T) { println!("{:?}", unsafe { &*p }) }
fn kind<T>(_: T) { println!("{}", std::any::type_name::<T>()) } fn bump(n: &mut u32) { *n += 1 }
`;

/** The body of a function, and what becomes of it. One that stays is held as `manual`. */
const BODIES = [
  ["show(unsafe { &N as *const u32 })", "show(&raw const N)"],
  ["unsafe { show(&mut N); show(&N) }", "show(&raw mut N); show(&raw const N)"],
  ["show(unsafe { (&mut A) as *mut _ as *mut u8 })", "show(&raw mut A as *mut u8)"],
  ["show(unsafe { &A as *const u8 })", "show(&raw const A as *const u8)"],
  ["let p: *mut u8 = unsafe { &mut P.a }; show(p)", "let p: *mut u8 = unsafe { &raw mut P.a }; show(p)"],
  ["show(unsafe { A.as_mut_ptr() })", "show((&raw mut A).cast::<u8>())"],
  ["show(unsafe { A.as_ptr().add(1) })", "show(unsafe { (&raw const A).cast::<u8>().add(1) })"],
  ["show(unsafe { M.as_ptr() })", "show((&raw const M).cast::<u16>())"],
  ["show::<u8>(unsafe { P.b.as_ptr() })", "show::<u8>(unsafe { (&raw const P.b).cast() })"],
  ["show(unsafe { std::ptr::from_mut(&mut N) })", "show(&raw mut N)"],
  ["kind(unsafe { std::ptr::from_ref(&N).read() })", "kind(unsafe { (&raw const N).read() })"],
  // These compile with a raw borrow too.
  ["kind(unsafe { std::slice::from_ref(&N) })"],
  ["kind(unsafe { V.as_ptr() })"],
  ["unsafe { kind(&N) }"],
  ["bump(unsafe { &mut *(&mut N as *mut u32) })"],
  ["unsafe { (*M.as_ptr()).to_string() };"],
  // And these do not.
  ["unsafe { bump(&mut N) }"],
  ["let n = unsafe { &mut N }; bump(n)"],
  ['unsafe { println!("{}", N) }'],
];

test("a reference that only becomes a pointer is taken raw, and the program prints the same", () => {
  const program = (bodies) =>
    PRELUDE +
    bodies.map((body, index) => `fn f${index}() { ${body} }\n`).join("") +
    `fn main() { ${bodies.map((_, index) => `f${index}();`).join(" ")} }\n`;
  const root = crate({ "src/main.rs": program(BODIES.map(([before]) => before)) });
  const { printed } = observe(root, 2021);
  const { findings } = apply(root, [RULE, "--matrix=off"]);
  assert.is(read(root), program(BODIES.map(([before, after = before]) => after)));
  const held = findings.filter(({ status }) => status === "held");
  assert.equal(
    held.map(({ reason }) => reason),
    BODIES.filter(([, after]) => !after).map(() => "manual"),
  );
  assert.ok(findings.every(({ status, proved }) => status === "held" || proved));
  assert.match(held.at(-1).help, "atomic");
  assert.is(observe(root, 2021).printed, printed);
});

test("in an `unsafe fn`, the static gets a block only if its reference stays", () => {
  const source = (raw, kept) =>
    `static mut N: u32 = 0; fn bump(_: &mut u32) {}\npub unsafe fn f() -> *mut u32 { ${raw} }\npub unsafe fn g() { bump(${kept}) }\n`;
  const root = crate({ "src/lib.rs": source("&mut N", "&mut N") });
  apply(root, ["--rule=edition_2024", "--matrix=off"]);
  assert.is(read(root, "src/lib.rs"), source("&raw mut N", "unsafe { &mut N }"));
});

test("what no compiler has seen is held, and an `allow` is honoured", () => {
  const root = crate({
    "src/lib.rs": `pub static mut N: u32 = 0; pub static mut V: Vec<u8> = Vec::new();
#[cfg(target_os = "haiku")] pub fn unseen() { unsafe { V.push(N.pow(2) as u8) } }
#[cfg(target_os = "haiku")] fn twin(_: &mut u32) {} #[cfg(not(target_os = "haiku"))] fn twin(_: *mut u32) {}
pub fn to_twin() { unsafe { twin(&mut N) } }
#[allow(static_mut_refs)] pub fn allowed() -> *const u32 { unsafe { &N } }
#[macro_export] macro_rules! names { () => { unsafe { $crate::V.len() } }; }
`,
  });
  assert.equal(outcomes(report(root, [RULE])), ["2:unchecked", "4:unchecked", "6:exported-macro"]);
});

test("`&raw` takes Rust 1.82", () => {
  const root = crate({
    "Cargo.toml": manifest('rust-version = "1.81"\n'),
    "src/lib.rs": "static mut N: u8 = 0; pub fn f() -> *const u8 { unsafe { &N } }\n",
  });
  assert.equal(outcomes(report(root, [RULE])), ["1:rust-version"]);
  assert.is(report(root, [RULE, "--ignore-rust-version", "--matrix=off"]).findings[0].needsRust, "1.82");
});

test.run();
