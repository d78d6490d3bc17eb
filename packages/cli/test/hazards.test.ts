// Each hazard runs three times: as written, as fixed, and with its braces dropped by force, which must show.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, observe, read, write } from "./harness.ts";

const PRELUDE = `#![allow(unused, irrefutable_let_patterns)]
#![warn(unused_unsafe)]
use std::io::Read;
struct Noisy(u8);
impl Drop for Noisy { fn drop(&mut self) { println!("drop {}", self.0); } }
impl Noisy { fn get(&self) -> u8 { self.0 } fn next(&self) -> Noisy { Noisy(self.0 + 1) } }
impl PartialEq for Noisy { fn eq(&self, _: &Self) -> bool { true } }
impl std::fmt::Display for Noisy { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
#[derive(Clone, Copy)] struct Count(u8);
impl Count { fn bump(&mut self) { self.0 += 1; } }
fn say(n: u8) { println!("{n}"); }
fn which() -> u8 { 1 }
macro_rules! guard { () => { let _guard = Noisy(1); }; }
macro_rules! twice { ($($t:tt)*) => { 2 * $($t)* }; }
macro_rules! first { ($e:expr) => { $e.0 }; }
macro_rules! raise { ($e:expr) => { *&mut $e += 1 }; }
macro_rules! made { ($e:expr) => { $e.get() }; }
`;

/** `«…»` is the block. The number is the first edition on which its braces matter. */
const HAZARDS = {
  method_receiver: [2021, "let mut c = Count(0); «c».bump(); say(c.0);"],
  advanced_reference: [
    2021,
    "let mut s: &[u8] = &[1]; let _ = std::io::Read::by_ref(&mut «s»).read(&mut [0]); say(s.len() as u8);",
  ],
  mutable_borrow: [2021, "let mut n = 0; *&mut «n» += 1; say(n);"],
  field_of_a_copy: [2021, "let mut c = Count(0); *&mut «c».0 = 5; say(c.0);"],
  wildcard_let: [2021, "let a = Noisy(1); let _ = «a»; say(0);"],
  ref_binding: [2021, "let mut n = 0; let ref mut r = «n»; *r += 1; say(n);"],
  partial_pattern: [2021, "let a = (Noisy(1), 2); let (_, n) = «a»; say(n);"],
  scrutinee: [2021, "let a = Noisy(1); match «a» { _ => say(0) }; say(2);"],
  if_let: [2021, "let mut o = Some(0); if let Some(ref mut n) = «o» { *n += 1; } say(o.unwrap());"],
  comparison: [2021, "let (a, b) = (Noisy(1), Noisy(2)); let _same = «a» == b; say(0);"],
  format_argument: [2021, 'let a = Noisy(1); println!("{}", «a»); say(0);'],
  named_format_argument: [2021, 'let a = Noisy(1); println!("{x}", x = «a»); say(0);'],
  changed_by_a_later_argument: [
    2021,
    'static mut N: u8 = 0; unsafe { let p: *mut u8 = &raw mut N; *p = 0; println!("{} {}", «*p», { *p += 1; 0 }); }',
  ],
  struct_base: [
    2021,
    "struct Two { a: Noisy, b: Noisy } let t = Two { a: Noisy(1), b: Noisy(2) }; let u = Two { a: Noisy(3), ..«t» }; say(0);",
  ],
  called_closure: [2021, "let mut n = 0; let mut f = move || { n += 1; say(n) }; let () = «f»(); f();"],
  wildcard_assignment: [2021, "let a = Noisy(1); _ = «a»; say(0);"],
  macro_that_is_a_place: [2021, "let mut c = Count(0); *&mut «first!(c)» += 1; say(c.0);"],
  macro_that_borrows: [2021, "let mut n = 0; raise!(«n»); say(n);"],
  end_of_a_binding: [2021, "«let _guard = Noisy(1);» say(0);"],
  shadowed_name: [2021, "let n = 1; «let n = 2;» say(n);"],
  binding_from_a_macro: [2021, "«guard!();» say(0);"],
  binding_in_a_macro_body: [2021, "macro_rules! m { () => { «guard!{}»; } } m!(); say(0);"],
  binding_in_a_macro_argument: [
    2021,
    "macro_rules! m { ({ $($t:tt)* }) => { $($t)* say(0); } } m!({ «let _guard = Noisy(1);» });",
  ],
  item_seen_from_above: [2021, "say(which()); «fn which() -> u8 { 2 }»"],
  result_outlives_binding: [2021, "«let _guard = Noisy(1); Noisy(2)»;"],
  token_trees: [2021, "say(twice!(«1 + 2»));"],
  outer_attribute: [2021, "#[cfg(not(debug_assertions))] «say(1); say(2);» say(3);"],
  tail_temporaries: [2024, "say(«Noisy(1).get()»);"],
  temporaries_in_a_scrutinee: [2024, "match «Noisy(1).get()» { n => say(n) };"],
  temporaries_from_a_macro: [2024, "say(«made!(Noisy(1))»);"],
  temporaries_behind_parentheses: [2024, "say(«(«Noisy(1).get()»)»);"],
  discarded_result: [2024, "«Noisy(1).next()»; say(0);"],
};

const NEUTRAL = {
  moved_argument: "let a = Noisy(1); drop(«a»); say(0);",
  plain_let: "let a = Noisy(1); let b = «a»; say(0);",
  temporaries_in_a_let: "let n = «Noisy(1).get()»; say(n);",
  extended_temporary: "let r = «&Noisy(1)»; say(0);",
  through_a_reference: "let mut c = Count(0); let r = &mut c; *&mut «r».0 += 1; say(c.0);",
  length_of_a_slice: "let s: &[u8] = &[1]; say(«s».len() as u8);",
  compared_number: "let n: u8 = 1; say(u8::from(«n» == 1));",
  bindings_at_the_end: "let _a = Noisy(1); «let _b = Noisy(2); say(Noisy(3).get())»",
};

const program = (bodies, [open, close]) =>
  PRELUDE +
  Object.entries(bodies)
    .map(([name, body]) => `fn ${name}() { ${body.replaceAll("«", open).replaceAll("»", close)} }\n`)
    .join("") +
  `fn main() { ${Object.keys(bodies)
    .map((name) => `println!("# ${name}"); ${name}();`)
    .join(" ")} }\n`;

for (const edition of [2021, 2024]) {
  const bodies = { ...Object.fromEntries(Object.entries(HAZARDS).map(([name, [, body]]) => [name, body])), ...NEUTRAL };
  const root = crate({}, edition);
  const run = () =>
    Object.fromEntries(
      observe(root, edition)
        .printed.split("# ")
        .map((part) => [part.split("\n")[0], part]),
    );
  const runAs = (marks) => (write(root, { "src/main.rs": program(bodies, marks) }), run());
  const [forced, written] = [runAs(["", ""]), runAs(["unsafe { ", " }"])];
  apply(root);
  const [fixed, text] = [run(), read(root)];
  const isUnwrapped = (name) => text.includes(`fn ${name}() { ${bodies[name].replace(/[«»]/g, "")} }`);

  for (const [name, [since]] of Object.entries(HAZARDS)) {
    test(`${name} on ${edition}`, () => {
      assert.is(fixed[name], written[name]);
      assert.is(
        new RegExp(`fn ${name}\\(.*`).exec(text)[0].split("unsafe").length,
        bodies[name].split("unsafe").length,
      );
      assert.is(forced[name] !== written[name], edition >= since, "the hazard does not show");
    });
  }
  for (const name of Object.keys(NEUTRAL)) {
    test(`${name} loses its braces on ${edition}`, () =>
      assert.equal([fixed[name], isUnwrapped(name)], [written[name], true]));
  }
}

test.run();
