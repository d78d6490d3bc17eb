// What the tests of installing and of publishing share.
import fs from "node:fs";
import path from "node:path";
import * as assert from "uvu/assert";
import { commit, crate, folder, must, read, REPOSITORY } from "../harness.ts";

export const LIB = { "src/lib.rs": "pub const A: u8 = unsafe { 1 };\n" };
const FIXED = "pub const A: u8 = 1;\n";
export const APPLY = ["--apply", "--allow-no-vcs"];
export const NAMES = ["parser", "engine", "rewriter", "reporters", "mir", "cargo", "cli"];
export const tool = (name) => path.join(REPOSITORY, "tools/node_modules/.bin", name);
export const DENO = path.join(REPOSITORY, "tools/consumers/node_modules/.bin/deno");
// What `npm test` set is not what a user's shell has.
export const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^(?:npm_(?:config_local|package|lifecycle|command|execpath)|NX_|NODE_PATH|INIT_CWD)/.test(name))
    .map((name) => [name, undefined]),
);

export function fixes(command, args, options = {}) {
  const root = crate(LIB);
  must(root, command, args, options);
  assert.is(read(root, "src/lib.rs"), FIXED);
}

/** A repository with the working tree as its one commit. */
export function clone() {
  const files = must(REPOSITORY, "git", ["ls-files", "-coz", "--exclude-standard"])
    .split("\0")
    .filter((file) => file && fs.existsSync(path.join(REPOSITORY, file)));
  const root = folder();
  for (const file of files) fs.cpSync(path.join(REPOSITORY, file), path.join(root, file));
  commit(root);
  return root;
}
