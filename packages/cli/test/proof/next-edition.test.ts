// New blocks on an older edition have to be the same program on 2024.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, observe, read } from "../harness.ts";

const WRAP = ["--bins", "--rule=unsafe_op_in_unsafe_fn"];
const PROGRAM = `use std::cell::RefCell;
struct Guard;
struct Fd(i32);
impl Drop for Guard { fn drop(&mut self) { println!("unlock") } }
impl Drop for Fd { fn drop(&mut self) { println!("close") } }
impl Guard { unsafe fn open(&self) -> Fd { Fd(3) } }
fn start(p: *const u8) -> *const u8 { p }

unsafe fn run(cell: &RefCell<*const u8>) {
    println!("{}", u32::from(start(&1).read()));
    match cell.borrow().read() {
        1 => println!("free: {}", cell.try_borrow_mut().is_ok()),
        _ => {}
    }
    let Fd(number) = Guard.open();
    println!("{}", number);
}
fn main() { unsafe { run(&RefCell::new(&1)) } }
`;
/** Only a compile shows that this block ends no temporary. */
const PROVED_FORM = "u32::from(unsafe { start(&1).read() })";

function wrapped(edition, extra) {
  const root = crate({ "src/main.rs": PROGRAM + extra }, edition);
  const { findings, notes } = apply(root, WRAP);
  assert.ok(findings.length >= 3 && findings.every(({ status, proved }) => status === "fixed" && proved));
  const program = read(root).slice(0, -extra.length || undefined);
  const [before, after] = [PROGRAM, program].map((text) => observe(crate({ "src/main.rs": text }), 2024).printed);
  assert.is(after, before);
  return { program, notes: notes.join("\n") };
}

const REPAIRABLE = `extern "C" { fn abs(n: i32) -> i32; }
#[no_mangle]
pub extern "C" fn plain() { std::env::set_var("A", "b"); }
#[cfg_attr(all(), export_name = "other")]
pub fn gen(pair: &(u8, u8)) -> u8 { let (ref first, _) = pair; *first }
`;

for (const edition of [2018, 2021]) {
  test(`on ${edition}, the proof is made on 2024 too, also where the copy needs repairs`, () => {
    for (const extra of ["", REPAIRABLE]) {
      const { program, notes } = wrapped(edition, extra);
      assert.match(program, PROVED_FORM);
      assert.not.match(notes, "edition 2024");
    }
  });
}

test("where the copy does not compile on 2024, the forms are neutral whatever the types are, and a note says so", () => {
  const capturesMore =
    "fn size(text: &str) -> impl Sized { text.len() }\npub fn keep() -> impl Sized { size(&String::new()) }\n";
  const { program, notes } = wrapped(2021, capturesMore);
  assert.not.match(program, PROVED_FORM);
  assert.match(notes, /`sample` could not be compiled on edition 2024 \(src\/main\.rs:\d+: /);
});

test("a removal in the same run loses its braces, as it would by itself", () => {
  const removal = "pub fn size(cell: &RefCell<String>) -> usize { 1 + unsafe { cell.borrow().len() } + size(cell) }\n";
  const root = crate({ "src/main.rs": PROGRAM + removal });
  apply(root, [...WRAP, "--rule=unused_unsafe"]);
  assert.match(read(root), "1 + cell.borrow().len() + size(cell)");
});

test("a `?` whose temporary has to outlive the block is left outside it", () => {
  const library = `pub struct Guard;
impl Drop for Guard { fn drop(&mut self) {} }
unsafe fn get() -> Result<(u8, Guard), ()> { Err(()) }
pub unsafe fn swapped() -> Result<(Guard, u8), ()> {
    let (number, guard) = get()?;
    Ok((guard, number))
}
`;
  const root = crate({ "src/lib.rs": library });
  apply(root, ["--lib", "--rule=unsafe_op_in_unsafe_fn"]);
  assert.is(read(root, "src/lib.rs"), library.replace("get()?", "unsafe { get() }?"));
});

test.run();
