// The parts of a generated program that depend on features: `own` is the package's, and `on` is that of `other`.

/** The crate `derives`. With its feature, `Traced` gives a type a destructor. `Loud` always does. */
export const DERIVES = `extern crate proc_macro;
use proc_macro::TokenStream;

#[proc_macro_derive(Loud)]
pub fn loud(item: TokenStream) -> TokenStream {
    let name = item.into_iter().skip_while(|token| token.to_string() != "struct").nth(1).unwrap();
    let body = r#"fn drop(&mut self) { println!("derived {}", self.0) }"#;
    format!("impl Drop for {name} {{ {body} }}").parse().unwrap()
}
#[proc_macro_derive(Traced)]
pub fn traced(item: TokenStream) -> TokenStream {
    if cfg!(feature = "on") { loud(item) } else { TokenStream::new() }
}
`;

/** A field, an alias, a `Drop` impl and a derive under the feature, each with a function that makes such a value. */
function typesUnder(feature, noisy) {
  const [on, off] = [`#[cfg(feature = "${feature}")]`, `#[cfg(not(feature = "${feature}"))]`];
  return `pub struct Field {
    ${on}
    inner: ${noisy},
}
pub fn field(n: u32) -> Field {
    Field {
        ${on}
        inner: ${noisy}(n),
    }
}
${on}
pub type Unit = ${noisy};
${off}
pub type Unit = ();
pub fn unit(n: u32) -> Unit {
    ${on}
    return ${noisy}(n);
}
${on}
pub type Number = ${noisy};
${off}
pub type Number = u32;
pub fn number(n: u32) -> Number {
    ${on}
    let n = ${noisy}(n);
    n
}
#[cfg_attr(not(feature = "${feature}"), derive(Clone, Copy))]
pub struct Dropped(pub u32);
${on}
impl Drop for Dropped {
    fn drop(&mut self) {
        println!("dropped {}", self.0);
    }
}
#[cfg_attr(feature = "${feature}", derive(derives::Loud))]
pub struct Derived(pub u32);
`;
}

function macrosUnder(feature, noisy, attribute) {
  const rules = {
    scope: [`let _scope = ${noisy}($n);`, ""],
    read: ['println!("read {}", $n);', ""],
    value: [`${noisy}($n).0`, "$n"],
  };
  const definition = (name, cfg, body) =>
    `#[cfg(${cfg})]\n${attribute}macro_rules! ${name} {\n    ($n:expr) => {\n        ${body}\n    };\n}\n`;
  return Object.entries(rules)
    .map(
      ([name, [on, off]]) =>
        definition(name, `feature = "${feature}"`, on) + definition(name, `not(feature = "${feature}")`, off),
    )
    .join("");
}

export const IN_OTHER = typesUnder("on", "Span") + macrosUnder("on", "$crate::Span", "#[macro_export]\n");

export const IN_PRELUDE = `${typesUnder("own", "Noisy").replaceAll("pub ", "")}${macrosUnder("own", "Noisy", "")}
#[derive(derives::Traced)]
struct Traced(u32);
struct Around(other::Field);
fn handed_on(n: u32) -> other::Number {
    other::number(n)
}
trait Look {
    fn look(&self) -> u32 {
        calm(0)
    }
    unsafe fn poke(&self) -> u32 {
        calm(1)
    }
}
impl<T> Look for T {}
#[cfg(feature = "own")]
type Callback = unsafe fn(u32) -> u32;
#[cfg(not(feature = "own"))]
type Callback = fn(u32) -> u32;
struct Table {
    callback: Callback,
}
const TABLE: Table = Table { callback: calm };
`;

const MAKERS = ["field", "unit", "number", "Dropped", "Derived"].flatMap((name) => [name, `other::${name}`]);

/** The further choices of the generator. `covered` says that the code may have operations. */
export function withFeatures({ pick, number }, covered) {
  const made = () =>
    pick([
      ...[...MAKERS, "Traced", "handed_on"].map((name) => `${name}(${number()})`),
      `Around(other::field(${number()}))`,
    ]);
  const macro = (name) => `${pick(["", "other::"])}${name}!`;
  return {
    operands: [
      () => `${made()}.look()`,
      () => `unsafe { ${made()}.look() }`,
      () => `unsafe { ${macro("value")}(${number()}u32) }`,
      ...(covered ? [() => `${made()}.poke()`, () => `wild(${macro("value")}(${number()}))`] : []),
    ],
    statements: [
      () => `let _guard = ${made()};`,
      () => `unsafe {\n    let _guard = ${made()};\n    show(n);\n}`,
      () => `let seen = ${made()};\nshow(seen.look());`,
      () => `let moved = ${made()};\nlet _ = unsafe { moved };`,
      () => `let moved = ${made()};\nshow(unsafe { moved }.look());`,
      () => `${macro("scope")}(${number()});`,
      () => `unsafe {\n    let n = ${number()}u32;\n    show(n);\n}\n${macro("read")}(n);`,
      ...(covered
        ? [
            () => `let held = ${made()};\nshow(held.poke());`,
            () => pick(["show((TABLE.callback)(n));", "show(n);", "STATE ^= 2;"]),
          ]
        : []),
    ],
  };
}
