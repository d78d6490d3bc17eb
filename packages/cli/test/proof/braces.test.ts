// Blocks whose braces matter. Each runs as written, as fixed in every way, and with its braces dropped by force, which
// must show.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, read } from "../harness.ts";
import { snippetCrate, WAYS } from "./snippets.ts";

/**
 * `«…»` is the block, and `¦` a `;` that has to come in its place. The number is the first edition on which its braces
 * matter; a list has all of them.
 */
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
  cast_with_a_destructor: [2024, "say(«(Box::new(Noisy(1)) as Box<dyn Shape>).sides()»);"],
  constant_with_a_destructor: [2024, "say(«LOUD.get()»);"],
  result_that_fails_to_match: [2024, "let Some(Ok(n)) = («Noisy(1).fail()») else { return };"],
  unit_that_nothing_else_asks_for: [2024, "let _ = (|| -> Result<(), ()> { «query()?»¦ Ok(()) })();"],
  repeated_constant: [2021, "let _none = [«LOUD»; 0]; say(0);"],
  address_of_a_copy: [2021, "let n = 1u8; say(u8::from(std::ptr::eq(&«n», &n)));"],
  address_seen_by_a_method: [2021, "let c = Count(0); let at = &raw const c; say(u8::from(«c».is_at(at)));"],
  address_seen_by_eq: [2021, "let s = Shy(0); let same = «s» == s; say(u8::from(same));"],
  address_seen_by_display: [2021, 'let s = Shy(0); SEEN.set(&raw const s); println!("{}", «s»);'],
  changed_by_a_display: [
    2021,
    'let mut n = 0u8; let p: *mut u8 = &raw mut n; unsafe { *p = 0; println!("{} {}", Bumps(p), «*p»); }',
  ],
  changed_by_the_writer: [
    2021,
    'let mut n = 0u8; let p: *mut u8 = &raw mut n; unsafe { *p = 0; let _ = std::fmt::Write::write_fmt(&mut Bumps(p), format_args!("a{}", «*p»)); }',
  ],
  changed_by_the_method: [
    2021,
    "let mut c = Count(0); let p = &raw mut c; unsafe { (*p).0 = 0; say(«(*p)».after_raising(p)); }",
  ],
  changed_by_a_guard: [
    2021,
    "let mut n = (0u8, 1u8); let p = &raw mut n; unsafe { (*p).0 = 0; match «*p» { _ if { (*p).0 = 7; false } => (), (k, _) => say(k) } }",
  ],
  captured_whole: [2021, "let a = (Noisy(1), Noisy(2)); let f = || drop(«a».0); f(); say(0);"],
  same_name_in_an_inner_block: [2021, "fn w() -> u8 { 1 } { say(w()); «fn w() -> u8 { 2 }» }"],
  same_name_from_a_macro: [2021, "fn w() -> u8 { 1 } { say(w()); «other::function!(w);» }"],
  hidden_closure: [2021, "let f = || 1; «let f = || 2;» say(f());"],
  match_becomes_the_tail: [[2021], "let _a = Noisy(1); match Noisy(2).get() { n => say(n) } «#[cfg(any())] say(0);»"],
  match_before_two_empty_blocks: [[2021], "let _a = Noisy(1); match Noisy(2).get() { n => say(n) } «» «»"],
  foreign_macro_that_declares: [2021, "«other::info!(1);» say(0);"],
  foreign_macro_under_a_standard_name: [2021, "use other::eprintln; «eprintln!(1);» say(0);"],
  foreign_macro_renamed: [2021, "use other::info as eprint; «eprint!(1);» say(0);"],
  foreign_macro_by_macro_use: [2021, "«todo!(1);» say(0);"],
  foreign_macro_with_a_local_name: [2021, "«other::plain!(1);» say(0);"],
  foreign_macro_that_borrows: [2021, "let mut c = Count(0); other::warn!(«c»); say(c.0);"],
  statement_like_input: [2021, "let mut c = Count(0); bump! { «c» }; say(c.0);"],
  place_inside_a_pattern_of_tokens: [2021, "let mut c = Count(0); bump_all!([«c»]); say(c.0);"],
  pattern_from_a_metavariable: [
    2021,
    "macro_rules! m { ($p:pat => $e:expr, $n:ident) => { let $p = «$n»; $e; } } let mut n = 0; m!(ref mut r => *r += 1, n); say(n);",
  ],
  statement_from_a_metavariable: [2021, "macro_rules! m { ($s:stmt) => { { «$s;» say(0); } } } m!(let _g = Noisy(1));"],
};

/** Even the keyword matters to these. */
const READ = {
  quoted: "quote!(«1»);",
  quoted_in_part: "quote!(1 + «1»);",
  quoted_further_on: "forward!(«1»);",
  quoted_by_another_crate: "other::debug!(«1»);",
  matched_as_a_block: "say(kind!(«1»));",
  counted: "say(count!(«1»));",
};

const NEUTRAL = {
  moved_argument: "let a = Noisy(1); drop(«a»); say(0);",
  plain_let: "let a = Noisy(1); let b = «a»; say(0);",
  temporaries_in_a_let: "let n = «Noisy(1).get()»; say(n);",
  extended_temporary: "let r = «&Noisy(1)»; say(0);",
  matched_behind_a_reference: "let c = Count(1); let r = &c; match «r.0» { 0 => say(0), n => say(n) }",
  number_left_by_a_temporary: "«say(Noisy(1).get())»; say(0);",
  pointer_as_a_temporary: "let n = 1u8; let p = &raw const n; «p.wrapping_add(0).cast_mut().addr()»; say(n);",
  bindings_at_the_end: "let _a = Noisy(1); «let _b = Noisy(2); say(Noisy(3).get())»",
};

/** Only the compiler can tell that these are neutral. */
const PROVABLE = {
  bindings_without_destructors: "«let a = 1; say(a);» say(2);",
  through_a_reference: "let mut c = Count(0); let r = &mut c; *&mut «r».0 += 1; say(c.0);",
  length_of_a_slice: "let s: &[u8] = &[1]; say(«s».len() as u8);",
  compared_number: "let n: u8 = 1; say(u8::from(«n» == 1));",
  field_of_a_plain_copy: "let c = Count(1); say(«c».0);",
  compared_by_a_derive: "let c = Count(1); let same = «c» == Count(1); say(u8::from(same));",
  compared_behind_a_pointer:
    "let c = Count(1); let p = &raw const c; unsafe { let n = (*p).0; let same = «*p» == Count(n); say(u8::from(same)); }",
  formatted_by_a_derive: 'let k = Kind::A; println!("{:?} {}", «k», Noisy(1));',
  matched_by_value: "let o = Some(Count(1)); if let Some(c) = «o» { say(c.0); }",
  temporary_without_a_destructor: "say(«[1, 2].iter().count()» as u8);",
  temporary_in_a_condition: "if say_so(1) && «!(Noisy(1).get() == 2 || say_so(2))» { say(0); }",
  argument_of_a_foreign_macro: "other::error!(«1»);",
  constant_operand: "say(7 / «2» + «which»());",
};

const bodies = {
  ...Object.fromEntries(Object.entries(HAZARDS).map(([name, [, body]]) => [name, body])),
  ...READ,
  ...NEUTRAL,
  ...PROVABLE,
};
const BLOCK = { "«": "unsafe { ", "»": " }", "¦": "" };
const NOTHING = { "«": "", "»": "", "¦": ";" };
const usesMacroUse = (name) => name.endsWith("_by_macro_use");

for (const edition of [2021, 2024]) {
  const { root, runAs, run } = snippetCrate(bodies, edition, { isApart: usesMacroUse });
  const [forced, written] = [runAs(NOTHING), runAs(BLOCK)];

  test(`each hazard shows on ${edition}`, () => {
    const shows = (editions) => (Array.isArray(editions) ? editions.includes(edition) : edition >= editions);
    const expected = [...Object.keys(HAZARDS).filter((name) => shows(HAZARDS[name][0])), ...Object.keys(READ)];
    assert.equal(
      Object.keys(bodies).filter((name) => forced[name] !== written[name]),
      expected,
    );
  });

  for (const [way, { args, env, hasProof, decidesAll }] of Object.entries(WAYS)) {
    test(`${way}, on ${edition}`, () => {
      runAs(BLOCK, { onlyWrite: true });
      const { findings } = apply(root, args, { env });
      assert.equal(run(), written);
      const text = read(root) + read(root, "src/bin/apart.rs");
      const functionOf = (name) => new RegExp(`fn ${name}\\(\\)[^]*?(?=\\n(?:#.*\\n)?fn )`).exec(text)[0];
      const hasKeyword = (name) => functionOf(name).split("unsafe").length > bodies[name].split("unsafe").length;
      const isUnwrapped = (name) => functionOf(name) === `fn ${name}() { ${bodies[name].replace(/[«»]/g, "")} }`;
      assert.equal(
        Object.keys(READ).filter((name) => !hasKeyword(name)),
        [],
      );
      assert.ok(findings.every(({ status, proved }) => proved === (status === "fixed" ? hasProof : undefined)));
      if (!decidesAll) return assert.ok(findings.length > 30);
      assert.equal(
        Object.keys(NEUTRAL).filter((name) => !isUnwrapped(name)),
        [],
      );
      const reasons = new Set(findings.flatMap(({ reason }) => reason ?? []));
      assert.equal([...reasons], [hasProof ? "behaviour" : "macro"]);
      if (!hasProof) return;
      assert.equal(
        Object.keys(PROVABLE).filter((name) => !isUnwrapped(name)),
        [],
      );
      assert.equal(Object.keys(HAZARDS).filter(hasKeyword), []);
    });
  }
}

test.run();
