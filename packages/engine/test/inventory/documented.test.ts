import { test } from "uvu";
import * as assert from "uvu/assert";
import { judgeText, linesOf, markedLines } from "../harness.ts";

function check(name, text, options = {}) {
  test(name, () => {
    const files = { "lib.rs": text, "contract.md": "# Safety\r\nIt is live.\r\n" };
    const judged = judgeText(files, { rules: ["undocumented_unsafe"], ...options }, { files: ["lib.rs"] });
    assert.equal(linesOf(judged), markedLines(text));
  });
}

check(
  "what a comment has to say",
  `fn f() {
    // It is short. safety: there are two.
    unsafe {}
    /* SAFETY
     * There are two. */
    unsafe {}
    /// SAFETY:
    ///
    /// - There are two.
    unsafe {}
    // This is safe
    // because there are two.
    unsafe {}
    // SAFETY:
    unsafe {} // <-
    // SAFETY: ???
    unsafe {} // <-
    // SAFETY:
    // TODO: explain
    unsafe {} // <-
    // FIXME: add a SAFETY: comment
    unsafe {} // <-
    // Safety comes first, and this is not safe because of that.
    unsafe {} // <-
    /// \`\`\`
    /// // SAFETY: in an example.
    /// \`\`\`
    unsafe {} // <-
}`,
);

check(
  "where it may stand",
  `/// Safety: this is about the function.
fn g() { unsafe {} } // <-
// SAFETY: above a constant.
const C: u8 =
    unsafe { 1 };
fn f() {
    // SAFETY: above a blank line and an attribute.

    #[allow(unused)]
    let a = call(
        unsafe { 1 },
    );
    let b = unsafe { 1 }; // <-
    call(/* SAFETY: before it. */ unsafe { 1 });
    unsafe { 1 }; // SAFETY: after it.
    unsafe { 1 }; // <-
    unsafe {
        // SAFETY: first in it.
        call()
    }
    // SAFETY: above a closure that rustfmt gave braces.
    each(|p| {
        unsafe { *p }
    });
    // SAFETY: above a loop.
    for p in all {
        unsafe { *p } // <-
    }
    match a {
        // SAFETY: above an arm.
        0 => {
            unsafe { 1 }
        }
        _ => unsafe { 1 }, // <-
    }
}`,
);

check(
  "in a macro, a comment on each call will do",
  `macro_rules! always { () => { unsafe {} } }
macro_rules! once { () => { unsafe {} } } // <-
macro_rules! never { () => { unsafe impl Send for A {} } } // <-
fn f() {
    // SAFETY: a reason.
    always!();
    // SAFETY: a reason.
    once!();
    once!();
}`,
);

check(
  "a public function or trait needs a section, and any other item a comment",
  `//! SAFETY: this is about the module.
unsafe impl Sync for A {} // <-
#[cfg(unix)]
// SAFETY: between its attributes.
#[allow(unused)]
unsafe impl Send for A {}
// SAFETY: its callers do not see this.
pub unsafe fn public() {} // <-
// SAFETY: the pointer is live.
pub(crate) unsafe fn private() {}
unsafe fn silent() {} // <-
/// SAFETY: the pointer is live.
#[doc(hidden)]
pub unsafe fn hidden() {}
impl Allocate for A { unsafe fn allocate() {} }
/// # Implementation safety
/// It is plain data.
pub unsafe trait Plain {
    // SAFETY: its callers do not see this.
    unsafe fn method(); // <-
}
/// # Safety
/// It is live.
#[no_mangle] // <-
pub unsafe fn exported() {}
// SAFETY: these are the header's signatures.
unsafe extern "C" {
    pub safe fn abs(n: i32) -> i32; // <-
}`,
);

check(
  "what is public follows from the modules, and from what is exported again",
  `pub use inner::{again, Shown};
pub use globbed::*;
mod globbed { /* SAFETY: a reason. */ pub unsafe fn f() {} } // <-
mod inner {
    /* SAFETY: a reason. */ pub unsafe fn again() {} // <-
    /* SAFETY: a reason. */ pub unsafe fn within() {}
    pub struct Shown;
    pub struct Unseen;
    impl Shown { /* SAFETY: a reason. */ pub unsafe fn f() {} } // <-
    impl Unseen { /* SAFETY: a reason. */ pub unsafe fn f() {} }
}`,
);

check(
  "the forms of a section",
  `/**
 * Safety
 * ------
 * It is live.
 */
pub unsafe fn underlined() {}
#[doc = include_str!("contract.md")]
pub unsafe fn included() {}
#[doc = concat!("## Safety\\n", "It is live.")]
pub unsafe fn joined() {}
macro_rules! contract { () => { "# Safety\\nIt is live." } }
#[doc = contract!()]
pub unsafe fn by_macro() {}
macro_rules! declare { ($(#[$docs:meta])* $name:ident) => { $(#[$docs])* pub unsafe fn $name() {} } }
declare! {
    /// # Safety
    /// It is live.
    given
}
/// # Safety
/// # Examples
/// None.
pub unsafe fn empty() {} // <-
/// # Safety
/// TODO
pub unsafe fn later() {} // <-
/// \`\`\`text
/// # Safety
/// It is live.
/// \`\`\`
pub unsafe fn fenced() {} // <-`,
);

const TESTS = "#[cfg(test)] mod tests { fn f() { unsafe {} } }";
check("tests count", `${TESTS} // <-`);
check("unless they are left out", `${TESTS}\n#[cfg(any(test, unix))] fn g() { unsafe {} } // <-`, {
  ignoresUndocumentedTests: () => true,
});

test.run();
