// Shells, compilers and paths that people have, and that plain cargo has no trouble with.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  commit,
  crate,
  folder,
  manifest,
  must,
  OLD,
  read,
  refuses,
  report,
  testIf,
  withoutOldRust,
  write,
} from "../harness.ts";
import { LIB } from "../samples.ts";

const QUICK = ["--lib", "--matrix=off"];
const states = ({ findings }) => findings.map(({ status, proved }) => `${status}${proved ? " and proved" : ""}`);

test("the variables for a shell are not obeyed, and they reach the compiler like those for the linker", () => {
  const home = folder({ "profile.sh": "echo Hello\n" });
  const env = { SHELLOPTS: "errexit:nounset", BASH_ENV: path.join(home, "profile.sh"), DYLD_LIBRARY_PATH: home };
  const root = crate({
    "src/lib.rs": `${LIB}pub const SET: [&str; 2] = [env!("BASH_ENV"), env!("DYLD_LIBRARY_PATH")];\n`,
  });
  assert.equal(states(apply(root, QUICK, { env })), ["fixed and proved"]);
});

test("`build.rustc` names the compiler, also by a relative path and with none on PATH", () => {
  const sysroot = must(".", "rustc", ["--print=sysroot"]).trim();
  const root = crate({
    ".cargo/config.toml": '[build]\nrustc = "own/rustc"\n',
    "own/rustc": `#!/bin/sh\nexec "${sysroot}/bin/rustc" "$@"\n`,
    "src/lib.rs": `#[cfg(target_os = "netbsd")]\n${LIB}`,
  });
  const programs = folder();
  fs.symlinkSync(path.join(sysroot, "bin/cargo"), path.join(programs, "cargo"));
  const env = { PATH: `${programs}:/usr/bin:/bin`, CARGO: undefined, RUST_UNSAFE_FIX_WRAPPER: "rust" };
  assert.match(cli(path.join(root, "src"), ["--lib"], { env }).stdout, "rustup target add x86_64-unknown-netbsd");
});

testIf(withoutOldRust(), "a further toolchain does not get the compiler that `build.rustc` names", () => {
  const sysroot = must(".", "rustc", ["--print=sysroot"]).trim();
  const root = crate({
    ".cargo/config.toml": `[build]\nrustc = "${sysroot}/bin/rustc"\n`,
    "src/lib.rs": "static mut S: u8 = 0;\npub fn f() -> *const u8 { unsafe { std::ptr::addr_of!(S) } }\n",
  });
  assert.is(report(root, [...QUICK, `--toolchain=${OLD}`]).findings[0].reason, "configuration");
});

test("a path may have what the compiler prints in another way", () => {
  const root = path.join(folder(), 'a\\b "c" e\u0301 é');
  write(root, {
    "Cargo.toml": manifest(),
    "src/lib.rs": 'include!(concat!(env!("CARGO_MANIFEST_DIR"), "/part.rs"));\n',
    "part.rs": 'pub fn f() -> usize {\n    let folder = env!("CARGO_MANIFEST_DIR");\n    unsafe { folder.len() }\n}\n',
  });
  assert.equal(states(apply(root, QUICK)), ["fixed and proved"]);
});

test("a path may have a newline", () => {
  const root = path.join(folder(), "a\nb");
  write(root, { "Cargo.toml": manifest(), "src/lib.rs": LIB });
  assert.equal(states(apply(root, QUICK)), ["fixed and proved"]);
});

test("a file that git spells in another case is still dirty", () => {
  const root = crate({ "Src/lib.rs": LIB });
  commit(root);
  must(root, "git", ["config", "core.ignorecase", "true"]);
  fs.renameSync(path.join(root, "Src"), path.join(root, "src"));
  write(root, { "src/lib.rs": `${LIB}// Not committed.\n` });
  refuses(cli(root, ["--engine=syntax", "--apply"]), /uncommitted changes/);
  assert.match(read(root, "src/lib.rs"), "unsafe");
});

test.run();
