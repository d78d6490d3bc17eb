// Operations that a block must not be put around alone. Each runs as written, as fixed, and with that block put there by
// force, which must show on edition 2024.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, read } from "../harness.ts";
import { snippetCrate, WAYS } from "./snippets.ts";

const COUNT = "let mut c = Count(0); let p = &raw mut c;";

/** `«…»` is where the block must not go. */
const HAZARDS = {
  receiver: `${COUNT} «(*p)».bump(); say(c.0);`,
  address: `${COUNT} say(u8::from(std::ptr::eq(&«*p», p)));`,
  ref_binding: `${COUNT} let ref mut r = «*p»; r.bump(); say(c.0);`,
  ref_binding_before_else:
    "let mut o = Some(0); let p = &raw mut o; let Some(ref mut n) = («*p») else { return }; *n += 1; say(o.unwrap());",
  pattern_from_a_macro: `macro_rules! by_ref { ($n:ident) => { ref mut $n } } ${COUNT} match «*p» { by_ref!(r) => r.bump() } say(c.0);`,
  changed_by_a_guard:
    'let mut n = (0, 1); let p = &raw mut n; let q = Bumps(p.cast()); match «*p» { _ if q.to_string() == "x" => (), (k, _) => say(k) }',
  changed_by_a_display: 'let mut n = 0u8; let p = &raw mut n; println!("{} {}", Bumps(p), «*p»);',
  temporary: "say(«peek(&Noisy(1))»);",
  temporary_in_a_chain: "say(«make().get()»);",
  temporary_in_a_scrutinee: "match «make().get()» { n => say(n) };",
  temporary_in_a_loop_head: "for _ in 0..«make().get()» { say(0); }",
  temporary_beside_an_operator: "let n = «make().get()» + u8::from(say_so(0));",
  temporary_in_a_tuple: "let _pair = («make().get()», say(0));",
  temporary_in_a_format_argument: 'println!("{}", «make().get()»);',
  temporary_from_a_constant: "say(«peek(&{ LOUD })»);",
  temporary_from_a_macro: "say(«wild() + made!(Noisy(1))»);",
  temporary_behind_a_cast: "say(«make().get()» as u8);",
  temporary_in_a_macro_argument: "then!(«make().get()»);",
  temporary_across_an_await:
    "let _ = std::future::Future::poll(std::pin::pin!(async { async { say(0) }.await; (async |n| say(n))(«make().get()»).await }), &mut std::task::Context::from_waker(std::task::Waker::noop()));",
  laundered_temporary: "say(«launder(&Noisy(1))».0);",
  owner_of_a_bound_place: "let (n,) = *«&*Noisy(1).at().cast::<(u8,)>()»; say(n);",
  discarded_result: "«make().next()»; say(0);",
  discarded_by_a_pattern: "let (_, n) = «(make().next(), 1)»; say(n);",
  place_for_a_macro: `${COUNT} bump!(«*p»); say(c.0);`,
  place_in_statement_like_input: `${COUNT} bump! { «*p» }; say(c.0);`,
  place_inside_a_pattern_of_tokens: `${COUNT} bump_all!([«*p»]); say(c.0);`,
  place_for_a_foreign_macro: `${COUNT} other::warn!(«*p»); say(c.0);`,
  quoted: "quote!(«wild()» + 1);",
  quoted_further_on: "forward!(«wild()»);",
  quoted_by_another_crate: "other::debug!(«wild()»);",
  token_trees: "say(twice!(«wild() + wild()»));",
  declared_by_a_macro: "macro_rules! m { () => { let _g = make(); } } «m!();» say(0);",
};

/** With a proof, the block goes just there. `⟨…⟩` is one that borrows. */
const TIGHT = {
  temporary_without_a_borrow: "let n = 1; say(«std::convert::identity(&raw const n).cast::<u8>().read()»);",
  borrowed_non_null: "let n = Noisy(1); say(«std::ptr::NonNull::from(&n).as_mut().get()»);",
  discarded_number: "\n«make().get()»; say(0);",
  argument_of_a_foreign_macro: "other::error!(«wild()»);",
  scrutinee_that_is_read_whole: "let o = Some(1); let p = &raw const o; match «*p» { Some(n) => say(n), None => () }",
  scrutinee_behind_two_pointers:
    "let k = Kind::A; let p = &raw const k; let pp = &raw const p; match «**pp» { Kind::A => say(1), _ => () }",
  field_of_a_union:
    "#[derive(Clone, Copy)] struct Two { a: u8, b: u8 } union U { two: Two } let u = U { two: Two { a: 1, b: 2 } }; let Two { ref a, ref b } = ⟨u.two⟩; say(a + b);",
  scrutinee_with_a_guard: "let n = 1u8; let p = &raw const n; match «*p» { 1 if say_so(1) => say(2), _ => say(3) }",
};

const bodies = { ...HAZARDS, ...TIGHT };
const BLOCK = { "«": "unsafe { ", "»": " }", "⟨": "*unsafe { &", "⟩": " }" };
const NOTHING = { "«": "", "»": "", "⟨": "", "⟩": "" };

test("each hazard shows on 2024", () => {
  const { runAs } = snippetCrate(bodies, 2024, { qualifier: "unsafe " });
  const [written, forced] = [runAs(NOTHING), runAs(BLOCK)];
  assert.equal(
    Object.keys(bodies).filter((name) => forced[name] !== written[name]),
    Object.keys(HAZARDS),
  );
});

for (const edition of [2021, 2024]) {
  for (const [way, { args, env, hasProof }] of Object.entries(WAYS).filter(([, { decidesAll }]) => decidesAll)) {
    test(`${way}, on ${edition} and on 2024`, () => {
      const { root, run, runAs } = snippetCrate(bodies, edition, { qualifier: "unsafe " });
      const years = [...new Set([edition, 2024])];
      const written = years.map((year) => runAs(NOTHING, { year }));
      const { findings } = apply(root, [...args, "--rule=unsafe_op_in_unsafe_fn"], { env });
      assert.equal(
        findings.filter(({ status, proved }) => status !== "fixed" || proved !== hasProof),
        [],
      );
      assert.equal(years.map(run), written);
      const isTight = (name) => read(root).includes(bodies[name].replace(/[«»⟨⟩]/g, (mark) => BLOCK[mark]));
      if (hasProof)
        assert.equal(
          Object.keys(TIGHT).filter((name) => !isTight(name)),
          [],
        );
    });
  }
}

test.run();
