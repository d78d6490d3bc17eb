import { test } from "uvu";
import * as assert from "uvu/assert";
import { rewrite } from "../../src/index.ts";
import { judgementOf } from "../harness.ts";

async function fixed(text, { keepComments = false, checker, ...options } = {}) {
  const { files, findings } = await rewrite(judgementOf(text, options), { keepComments, checker });
  const replacements = [...new Set(findings.flatMap((finding) => finding.replacements ?? []))].sort(
    (a, b) => b.byteStart - a.byteStart,
  );
  const patched = replacements.reduce(
    (bytes, { byteStart, byteEnd, text: part }) =>
      Buffer.concat([bytes.subarray(0, byteStart), Buffer.from(part), bytes.subarray(byteEnd)]),
    Buffer.from(text),
  );
  assert.is(patched.toString(), files[0]?.after ?? text, "the findings' replacements give another text");
  return patched.toString();
}

const PROVES_ALL = { seesWarnings: true, prove: async () => ({ problems: [], baseline: [], differences: [] }) };
const inFunction = (body) => `fn f() {\n${body.replace(/^(?=.)/gm, "    ")}\n}\n`;
const edit = (before, after, options = {}) =>
  test(before, async () => assert.is(await fixed(inFunction(before), options), inFunction(after)));

edit("g(unsafe { a + b } * c, unsafe { a * b } + c);", "g((a + b) * c, a * b + c);");
edit("g(a - unsafe { b - c }, unsafe { a - b } - c);", "g(a - (b - c), a - b - c);");
edit("g(unsafe { a < b } == c);", "g((a < b) == c);");
edit("g(unsafe { a + b as u8 } << c, unsafe { a as u8 } <= c);", "g((a + b as u8) << c, a as u8 <= c);");
edit("g(unsafe { unsafe { a + b } } * c);", "g((a + b) * c);");
edit("g(unsafe { a..b }.len(), unsafe { 1. }.abs(), -unsafe { a + b });", "g((a..b).len(), (1.).abs(), -(a + b));");
edit("g(unsafe { || 1 }(), unsafe { h() }?, unsafe { -a } as u8);", "g((|| 1)(), h()?, -a as u8);");
edit("g((unsafe { h() }).x, (unsafe { a & b }) + c);", "g(h().x, (a & b) + c);");
edit("while a == unsafe { P { x } }.get() {}", "while a == (P { x }).get() {}");
edit("if g(unsafe { P { x } }) {}", "if g(P { x }) {}");
edit("if let true = unsafe { a || b } {}", "if let true = (a || b) {}");
edit(
  "let Some(a) = (unsafe { match b { _ => c } }) else { return };",
  "let Some(a) = (match b { _ => c }) else { return };",
);
edit("(unsafe { if a { 1 } else { 2 } }) + 1", "(if a { 1 } else { 2 }) + 1");
edit("g(-unsafe { -a });", "g(-(-a));");
edit("lazy_static! { static ref A: u8 = unsafe { g() }; }", "lazy_static! { static ref A: u8 = g(); }", {
  checker: PROVES_ALL,
});
edit("lazy_static! { static ref B: u8 = unsafe { g() }; }", "lazy_static! { static ref B: u8 = unsafe { g() }; }");
edit("return unsafe{n}as u8;", "return n as u8;");
edit(
  "match a {\n    0 => unsafe { g() }\n    _ => unsafe { h(); },\n}",
  "match a {\n    0 => g(),\n    _ => { h(); },\n}",
);

edit("if a {\n    return unsafe {\n        g();\n        h()\n    };\n}", "if a {\n    g();\n    return h();\n}");
edit("g(|n| unsafe {\n    if n {\n        h();\n    }\n});", "g(|n| {\n    if n {\n        h();\n    }\n});");
edit("#[allow(clippy::all)]\nunsafe {\n    &*g()\n}", "#[allow(clippy::all)]\n&*g()");
edit(
  "// SAFETY: none.\nunsafe { g()? }\nh();",
  "#[allow(unused_braces)] // These braces matter: they give their value the type `()`.\n{ g()? }\nh();",
  { checker: { check: async () => [], baseline: async () => [] } },
);
edit("unsafe { g() }\nunsafe { if a {} }\nunsafe { g(); };\nh()", "g();\nif a {}\ng();\nh()");
edit("g();\n\nunsafe {}\n\nh();\nunsafe {\n}", "g();\n\nh();");
edit("unsafe {\n    unsafe {\n        g(\n            1,\n        );\n    }\n\n    h()\n};", "g(\n    1,\n);\n\nh();");
edit("let a = unsafe {\n    g(\n        1,\n    )\n};", "let a = g(\n    1,\n);");
edit(
  "#[cfg(unix)]\nunsafe { g() };\n#[cfg(unix)]\nunsafe { g(); h() };",
  "#[cfg(unix)]\ng();\n#[cfg(unix)]\n{ g(); h() };",
);

edit(
  "unsafe { // Why.\n    g(); // First.\n    // Last.\n} // After.\nh();",
  "// Why.\ng(); // First.\n// Last.\n// After.\nh();",
);
edit("unsafe {\n    // Only this.\n}\nh();", "// Only this.\nh();");
edit("let a = unsafe {\n    // Why.\n    g()\n};", "let a = {\n    // Why.\n    g()\n};");
edit("g(unsafe { /* n */ 1 }, unsafe /* odd */ { 2 }.h());", "g(/* n */ 1, /* odd */ { 2 }.h());");
edit("// Safety: fine,\n// really.\n// TODO: check.\nunsafe { g() };", "// TODO: check.\ng();");
edit("let a = unsafe {\n    // SAFETY: fine.\n    g()\n};", "let a = g();");
edit(
  "let a = unsafe { g() }; // SAFETY: fine.\nlet b = /* SAFETY: fine. */ unsafe { g() };",
  "let a = g();\nlet b = g();",
);
edit("// Safety first.\nunsafe { g() };", "// Safety first.\ng();");
edit("h(); // SAFETY: of h.\nunsafe { g() };", "h(); // SAFETY: of h.\ng();");
edit("// SAFETY: kept.\nunsafe { g() };", "// SAFETY: kept.\ng();", { keepComments: true });

const stale = { rules: ["stale_allow"] };
edit("#[allow(unused_unsafe, dead_code)]\nlet a = unsafe { 1 };", "#[allow(dead_code)]\nlet a = 1;", stale);
edit('#[cfg_attr(unix, allow(unused_unsafe, reason = "old"))]\nlet a = 1;', "let a = 1;", stale);
edit("#[allow(\n    dead_code,\n    unused_unsafe,\n)]\nlet a = 1;", "#[allow(\n    dead_code,\n)]\nlet a = 1;", stale);
edit("#[allow(unused_unsafe)] // Needed before Rust 1.82.\nlet a = 1;", "let a = 1;", stale);
edit("#[allow(unused_unsafe)] // Mine.\nlet a = 1;", "// Mine.\nlet a = 1;", stale);

test("each line keeps its own ending", async () => {
  assert.is(
    await fixed("\uFEFFfn f() {\r\n\tunsafe {\n\t\ta();\r\n\t\tb();\n\t}\r\n}"),
    "\uFEFFfn f() {\r\n\ta();\r\n\tb();\n}",
  );
});

test("the body that cargo fix wraps keeps its indentation", async () => {
  assert.is(
    await fixed("fn f() { unsafe {\n    let a = 1;\n    g(a)\n}}\n"),
    "fn f() {\n    let a = 1;\n    g(a)\n}\n",
  );
});

test("a first line with a space too many does not pull the others out of line", async () => {
  assert.is(
    await fixed("fn f() {\n    unsafe {\n         g(|| {\n            1\n        });\n    }\n}\n"),
    "fn f() {\n     g(|| {\n        1\n    });\n}\n",
  );
});

test.run();
