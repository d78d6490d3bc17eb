import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXTERN_BLOCKS, UNSAFE_ATTRIBUTES } from "../../src/edition/old-forms.ts";

/** Each snippet has its forms in `«»`. */
function finds(syntax, snippets) {
  for (const marked of snippets) {
    test(marked, () => {
      const text = marked.replace(/[«»]/g, "");
      const shown = syntax
        .formsIn(text)
        .reduceRight(
          (all, { start, end }) => `${all.slice(0, start)}«${all.slice(start, end)}»${all.slice(end)}`,
          text,
        );
      assert.is(shown, marked);
      if (marked !== text) assert.match(text, syntax.mark);
    });
  }
}

finds(EXTERN_BLOCKS, [
  '«extern» "C" {} «extern» {} «extern» r#"C"# {} «extern» /* abi */ "C"\n{}',
  "«extern» $abi {} «extern» $($abi)? {} «extern» #abi {}",
  'unsafe extern "C" {} unsafe /* sure */ extern {}',
  'extern crate a; extern "C" fn f() {} type F = extern fn(); $extern {}',
  '// extern "C" {}\nconst S: &str = "extern {}";',
]);

finds(UNSAFE_ATTRIBUTES, [
  '#[«no_mangle»] #[«export_name = "a"»] #![«link_section = ".b"»] # [ «no_mangle» ]',
  '#[«export_name = concat!("a", stringify!($b), ",")»]',
  '#[cfg_attr(no_mangle, «no_mangle», inline, cfg_attr(any(a, no_mangle), «link_section = "x"»),)]',
  '#[unsafe(no_mangle)] #[cfg_attr(a, unsafe(export_name = "b"))]',
  '#[cfg(no_mangle)] #[tool(a, no_mangle)] #[no_mangle::macro] #[doc = "#[no_mangle]"] let a = [no_mangle];',
]);

test("what a macro fills in before an `extern` is known", () => {
  const forms = EXTERN_BLOCKS.formsIn("$vis extern {} $($word)? extern {} ; extern {} f()? extern {}");
  assert.equal(
    forms.map(({ after }) => after),
    ["$vis", "$($word)?", undefined, undefined],
  );
});

test.run();
