// Packages in a folder that stands in for the registry.
import { crate, manifest, must, read, write } from "../harness.ts";

const CONFIG = '[source.crates-io]\nreplace-with = "local"\n[source.local]\ndirectory = "vendor"\n';

export function published(name, version, files, more = "") {
  const own = typeof files === "string" ? { "src/lib.rs": files } : files;
  const all = {
    ...own,
    "Cargo.toml": manifest(more, 2021, name).replace("0.1.0", version),
    ".cargo-checksum.json": '{"files":{}}',
  };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`vendor/${name}-${version}/${file}`, text]));
}

/** A binary with no unsafe code of its own, and a lock file. */
export function application(table, ...packages) {
  const root = crate({ ".cargo/config.toml": CONFIG, ".gitignore": "target\n", "src/main.rs": "fn main() {}\n" });
  write(root, Object.assign({ "Cargo.toml": manifest(table) }, ...packages));
  must(root, "cargo", ["generate-lockfile"]);
  return root;
}

/** Cargo ignores `--precise` for such a folder. */
export function lockAt(root, name, version) {
  const entry = new RegExp(`(?<=name = "${name}"\nversion = ")[^"]*`);
  write(root, { "Cargo.lock": read(root, "Cargo.lock").replace(entry, version) });
}

export const reading = (name) => `pub fn ${name}(p: &u8) -> u8 { unsafe { std::ptr::read(p) } }\n`;
