// A baseline on large crates: it passes at once, rustfmt makes nothing new, and one more block is one finding.
import fs from "node:fs";
import path from "node:path";
import { exec, must, rustFiles, tool } from "./crates.js";
import { copyOf, download } from "./sweep-crates.js";

const CRATES = { tokio: "1.54.2", libc: "0.2.191" };
const FLAGS = ["--rule=unused_unsafe,unsafe_code,undocumented_unsafe", "--baseline=known", "--lib"];
const BLOCK =
  "\n/// Reads.\npub fn added(byte: &u8) -> u8 {\n    // SAFETY: it is a reference.\n    unsafe { *(byte as *const u8) }\n}\n";

export function gate(expect) {
  for (const [name, version] of Object.entries(CRATES)) {
    const folder = copyOf({ name, source: download(name, version) }, "gate");
    const found = () => tool(folder, FLAGS).findings;
    const written = tool(folder, [...FLAGS, "--update-baseline"]).leftOut.baseline.findings;
    const atOnce = found();

    fs.appendFileSync(path.join(folder, "src/lib.rs"), BLOCK);
    const withBlock = found();
    must(folder, "git", ["checkout", "-q", "."]);

    exec(folder, "rustfmt", ["--edition=2021", "--config=max_width=60", ...rustFiles(folder)]);
    const files = must(folder, "git", ["diff", "--name-only"]).split("\n").length - 1;
    const formatted = found();

    console.log(
      `${name} ${version}: ${written} entries; ${atOnce.length} findings at once, ${withBlock.length} with one more block, ` +
        `${formatted.length} after rustfmt has changed ${files} files`,
    );
    expect(withBlock.length === 1 && files > 0, `${name}: the changes did not have their effect`);
    for (const { file, line, rule } of [...atOnce, ...formatted])
      expect(false, `${name}: ${rule} at ${file}:${line} is new`);
  }
}
