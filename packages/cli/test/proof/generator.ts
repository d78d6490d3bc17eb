// Writes programs whose output shows every drop and every mutation through a place.
import { IN_PRELUDE, withFeatures } from "./features.ts";

/** The crate `other`. Its macros declare, quote, borrow and re-read their input, two of them under well-known names. */
export const OTHER = `pub struct Span(pub u32);
impl Drop for Span {
    fn drop(&mut self) {
        println!("leave {}", self.0);
    }
}
#[macro_export]
macro_rules! trace {
    ($n:expr) => {
        let _span = $crate::Span($n);
    };
}
#[macro_export]
macro_rules! info {
    ($n:expr) => {
        println!("info {}", $n)
    };
}
#[macro_export]
macro_rules! report {
    ($n:expr) => {
        println!("{} = {}", stringify!($n), $n)
    };
}
#[macro_export]
macro_rules! touch {
    ($place:expr) => {
        $place.bump()
    };
}
#[macro_export]
macro_rules! twice {
    ($($token:tt)*) => {
        2 * $($token)*
    };
}
`;

const PRELUDE = `#![allow(dead_code, unused_mut, unused_variables, unused_assignments, arithmetic_overflow, static_mut_refs)]
#![allow(unknown_lints, unfulfilled_lint_expectations, irrefutable_let_patterns)]
use std::future::Future;
use std::sync::Arc;
use std::task::{Context, Poll, Wake};

struct Noisy(u32);
impl Drop for Noisy {
    fn drop(&mut self) {
        println!("drop {}", self.0);
    }
}
impl Noisy {
    fn get(&self) -> u32 {
        self.0
    }
    fn next(&self) -> Noisy {
        Noisy(self.0 + 1000)
    }
}
#[derive(Clone, Copy)]
struct Tally {
    hits: u32,
    slot: Option<u32>,
}
impl Tally {
    fn bump(&mut self) -> u32 {
        self.hits += 1;
        self.hits
    }
}
union Bits {
    whole: u32,
}
static mut STATE: u32 = 0;
struct Idle;
impl Wake for Idle {
    fn wake(self: Arc<Self>) {}
}
fn finish(future: impl Future<Output = u32>) -> u32 {
    match Box::pin(future).as_mut().poll(&mut Context::from_waker(&Arc::new(Idle).into())) {
        Poll::Ready(n) => n,
        Poll::Pending => 0,
    }
}
fn fresh() -> Tally {
    Tally { hits: 0, slot: Some(1) }
}
fn leak() -> *mut Tally {
    Box::into_raw(Box::new(fresh()))
}
fn close(local: Tally, far: *mut Tally) {
    let far = unsafe { *far };
    println!("{} {:?} {} {:?}", local.hits, local.slot, far.hits, far.slot);
}
fn show(n: u32) {
    println!("{n}");
}
fn calm(n: u32) -> u32 {
    println!("calm {n}");
    n
}
fn raise(n: &mut u32) -> u32 {
    *n += 1;
    *n
}
unsafe fn wild(n: u32) -> u32 {
    calm(n)
}
unsafe fn make(n: u32) -> Noisy {
    Noisy(n)
}
unsafe fn peek(n: &u32) -> u32 {
    calm(*n)
}
struct Spoils(u32);
impl Drop for Spoils {
    fn drop(&mut self) {
        unsafe { std::ptr::write_volatile(&mut self.0, 999) };
    }
}
unsafe fn launder<'a>(n: &u32) -> &'a u32 {
    unsafe { &*(n as *const u32) }
}
unsafe fn hold(noisy: &Noisy) -> Option<Noisy> {
    (noisy.0 % 2 == 0).then(|| noisy.next())
}
#[inline(never)]
fn follow(n: &u32, _: &[u32; 4]) -> u32 {
    *n
}
async fn pause(n: u32) -> u32 {
    calm(n)
}
const unsafe fn size() -> usize {
    2
}
`;

/** `old` leaves out what Rust 1.63 lacks. `features` adds types and macros that depend on those. */
export function generate(seed, count, { old = false, features = false } = {}) {
  let state = seed >>> 0;
  const random = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const pick = (options) => options[Math.floor(random() * options.length)];
  const number = () => 1 + Math.floor(random() * 90);
  const indent = (lines) => lines.join("\n").replace(/^(?=.)/gm, "    ");
  const braces = (lines) => (lines.length === 0 ? "{}" : `{\n${indent(lines)}\n}`);
  let names = 0;

  function constant(depth, covered) {
    return pick([
      () => "1",
      () => (covered ? "size()" : "2"),
      ...(depth > 0
        ? [() => `unsafe { ${constant(depth - 1, true)} }`, () => `unsafe { 1 + ${constant(depth - 1, true)} }`]
        : []),
    ])();
  }

  /** Something that can stand next to any operator, with no parentheses. */
  function operand(depth, covered) {
    const inner = (isCovered = covered) => expression(depth - 1, isCovered);
    const safe = [
      () => `${number()}u32`,
      () => "t.hits",
      () => "t.bump()",
      () => `Noisy(${number()}).get()`,
      () => "n",
    ];
    const operations = [
      () => "(*p).hits",
      () => "(*p).bump()",
      () => "STATE",
      () => "bits.whole",
      () => "raise(&mut (*p).hits)",
      () => `make(${number()}).get()`,
      () => `peek(&Noisy(${number()}).0)`,
      () => "p.add(0).read().hits",
      () => "u32::from((*p).hits == 1)",
      () => `follow(launder(&Spoils(${number()}).0), &[n; 4])`,
      () => `follow(launder(&calm(${number()})), &[n; 4])`,
      ...(old ? [] : [() => "other::touch!(*p)"]),
    ];
    const compound = [
      () => `calm(${inner()})`,
      () => `unsafe { ${inner(true)} }`,
      () => `unsafe { ${inner(true)} }`,
      () => `unsafe ${braces([...statements(depth - 1, true), inner(true)])}`,
      () => `unsafe { ${pick(["t", "*&mut t", "fresh()", "&mut t", "*p"])} }.bump()`,
      () => `raise(&mut unsafe { ${pick(["t.hits", "n", "calm(1)"])} })`,
      () => `unsafe { Noisy(${number()})${pick(["", ".next()"])} }.get()`,
      () => `u32::max(${inner()}, ${inner()})`,
      () => `(|| ${inner()})()`,
      () => `finish(async { ${inner()} })`,
      () => `finish(async { pause(${inner()}).await })`,
      () => `[0u8; ${constant(2, false)}].iter().fold(0u32, |sum, _| sum + 1)`,
      () => `u32::from(unsafe { 1 ^ ${operand(depth - 1, true)} as u64 } < 40)`,
      () => `vec![${inner()}][0]`,
      ...(old ? [] : [() => `calm(const { ${constant(2, covered)} } as u32)`]),
      ...(old ? [] : [() => "other::touch!(unsafe { t })", () => `other::twice!(unsafe { 1 + ${number()}u32 })`]),
      ...(covered ? [() => `wild(${inner()})`] : []),
    ];
    return pick([
      ...safe,
      ...(features ? withFeatures({ pick, number }, covered).operands : []),
      ...(covered && random() < 0.6 ? operations : []),
      ...(depth > 0 ? [...compound, ...compound] : []),
    ])();
  }

  function expression(depth, covered) {
    const roll = random();
    const part = () => operand(depth, covered);
    // At the start of a statement, a block would end it.
    const first = () => part().replace(/^unsafe[^]*/, "calm($&)");
    if (roll < 0.3) return `${first()} ${pick(["+", "-", "*", "^", "&", "|"])} ${part()}`;
    if (roll < 0.36 && depth > 0) return `if ${part()} > 30 { ${expression(depth - 1, covered)} } else { 3u32 }`;
    if (roll < 0.42 && depth > 0)
      return `match ${part()} ${braces([`0 => ${expression(depth - 1, covered)},`, `_ => unsafe { ${expression(depth - 1, true)} }`])}`;
    return part();
  }

  function statement(depth, covered) {
    const value = () => expression(depth, covered);
    const block = (isCovered) => braces(statements(depth - 1, isCovered));
    const level = (levels, lint) => `#[${pick(levels)}(${lint})]\n`;
    const unused = () => level(["allow", "warn", ...(old ? [] : ["expect"])], "unused_unsafe");
    const recent = [
      () => `let Some(_) = (unsafe { Some(Noisy(${number()}).next()) }) else { unreachable!() };`,
      () => `let Some(k) = (unsafe { t.slot }) else { unreachable!() };`,
      () => `other::trace!(${value()});`,
      () => `other::info!(${value()});`,
      () => `other::report!(${pick(["n", "unsafe { n }", ...(covered ? ["wild(1)", "1 + (*p).hits"] : [])])});`,
    ];
    const simple = [
      () => `show(${value()});`,
      () => `let n = ${value()};`,
      () => `let _guard = Noisy(${number()});`,
      () => `t.hits += ${value()};`,
      () => `println!("{}", ${value()});`,
      () => `let moved = Noisy(${number()});\nlet _ = unsafe { moved };`,
      () => `unsafe { Noisy(${number()}).next() };`,
      () => `if let Some(ref mut held) = unsafe { t.slot } ${braces(["*held += 1;"])}`,
      () => `let kept = unsafe { &Noisy(${number()}) };`,
      () => `match unsafe { t.slot } ${braces(["Some(ref mut k @ 1) | Some(ref mut k @ 2) => *k += 1,", "_ => {}"])}`,
      () =>
        `println!("{} {}", unsafe { ${pick(["t.hits", "n", "(*p).hits"])} }, ${pick(["n", "calm(1)", "unsafe { (*p).bump() }"])});`,
      () => `let shown = Noisy(${number()});\nprintln!("{}", unsafe { shown }.0);`,
      () => `assert_eq!(unsafe { n }, unsafe { n });`,
      ...(old ? [] : [pick(recent)]),
    ];
    const operations = [
      () => `(*p).hits = ${value()};`,
      () => "STATE ^= 1;",
      () => `make(${number()}).next();`,
      () => `let kept = &make(${number()}).0;`,
      () => "let ref mut hits = (*p).hits;\n*hits += 1;",
      () => "let Tally { hits, slot } = *p;",
      () => `let _ = make(${number()}).next();`,
      () => `if let Some(ref mut held) = (*p).slot ${braces(["*held += 1;"])}`,
      () => `match (*p).slot ${braces(["Some(k) => show(k),", "None => {}"])}`,
      () => `match make(${number()}).get() ${braces(["k => show(k),"])}`,
      () => `match *p ${braces(["Tally { hits: 0, .. } | Tally { hits: 1, .. } => show(1),", "_ => show(2),"])}`,
      () => `if let Some(got) = hold(&Noisy(${number()})) ${braces(["show(got.0);"])} else ${braces(["show(0);"])}`,
      () => `println!("{} {}", (*p).hits, make(${number()}).get());`,
      ...(old
        ? []
        : [
            () => `let Some(ref mut held) = (*p).slot else { unreachable!() };\n*held += 1;`,
            () => `let Some(_) = Some(make(${number()}).next()) else { unreachable!() };`,
          ]),
    ];
    const nesting = [
      () => `unsafe ${block(true)}`,
      () => `unsafe ${block(true)}`,
      () => `unsafe { show(${expression(depth - 1, true)}) }${pick(["", ";"])}`,
      () => `${unused()}unsafe ${block(true)}`,
      () => `${unused()}${block(covered)}`,
      () => `${level(["allow", "warn"], "unsafe_op_in_unsafe_fn")}${block(covered)}`,
      () =>
        `#[cfg(${pick(["all()", "any()", "not(any())"])})]\n${pick([() => block(covered), () => `unsafe ${block(true)}`])()}`,
      () => `for _ in 0..2 ${block(covered)}`,
      () => {
        const name = `inner${names++}`;
        const [item, call] = functionItem(name, depth - 1);
        return `${item}\n${call}`;
      },
    ];
    return pick([
      ...simple,
      ...(features ? withFeatures({ pick, number }, covered).statements : []),
      ...(covered && random() < 0.7 ? operations : []),
      ...(depth > 0 ? [...nesting, ...nesting] : []),
    ])();
  }

  function statements(depth, covered) {
    return Array.from({ length: Math.floor(random() * 4) }, () => statement(depth, covered));
  }

  function functionItem(name, depth) {
    const isUnsafe = random() < 0.4;
    const locals = ["let mut t = fresh();", "let p = leak();", "let bits = Bits { whole: 7 };", "let n = 5u32;"];
    const body = [
      ...locals,
      ...statements(depth, isUnsafe),
      "close(t, p);",
      ...statements(Math.min(depth, 1), isUnsafe).slice(0, 1),
    ];
    const wrapped = isUnsafe && random() < 0.2 ? [`unsafe ${braces(body)}`] : body;
    return [
      `${isUnsafe ? "unsafe " : ""}fn ${name}() ${braces(wrapped)}`,
      isUnsafe ? `unsafe { ${name}() };` : `${name}();`,
    ];
  }

  const functions = Array.from({ length: count }, (_, index) => functionItem(`case${index}`, 2));
  const calls = functions.flatMap(([, call], index) => [`println!("case${index}");`, call]);
  return `${PRELUDE}${features ? IN_PRELUDE : ""}\n${functions.map(([item]) => item).join("\n\n")}\n\nfn main() ${braces(calls)}\n`;
}
