// The table of intrinsics against real compilers. INTRINSICS names toolchains that have aarch64, the oldest first, from 1.87 on.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareVersions, judge } from "../../src/index.ts";
import { allIdle, projectOf } from "../harness.ts";

const toolchains = process.env.INTRINSICS?.split(",") ?? [];
const FOLDERS = { x86_64: ["x86", "x86_64"], aarch64: ["aarch64", "arm_shared"] };
// rustc writes each long type of an error to a file.
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "unsafe-fix-test-"));
process.on("exit", () => fs.rmSync(cwd, { recursive: true }));
const rustc = (toolchain, args, input = "") =>
  spawnSync("rustc", [`+${toolchain}`, ...args], { cwd, input, encoding: "utf8", maxBuffer: 1 << 30 });

function namesFor(arch) {
  const library = path.join(rustc("debian-web", ["--print=sysroot"]).stdout.trim(), "lib/rustlib/src/rust/library");
  const texts = FOLDERS[arch].flatMap((name) => {
    const folder = path.join(library, "stdarch/crates/core_arch/src", name);
    const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".rs"));
    return files.map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
  });
  return [...new Set(texts.join("\n").match(/(?<=^pub (?:const )?(?:unsafe )?fn )\w+/gm))];
}

/** The error for a wrong type quotes the signature. Unstable and missing names are left out. */
function signatures(toolchain, arch, names) {
  const source = names.map((name) => `const _: () = core::arch::${arch}::${name};\n`).join("");
  const flags = ["--crate-type=lib", "--edition=2021", "--error-format=json", "--emit=metadata"];
  const { stderr } = rustc(toolchain, ["-", `--target=${arch}-unknown-linux-gnu`, ...flags], source);
  const errors = stderr.match(/^\{.*/gm).map((line) => JSON.parse(line));
  const nameOf = ({ spans }) => names[spans.find((span) => span.is_primary).line_start - 1];
  const withCode = (wanted) => errors.filter(({ code }) => code?.code === wanted);
  const isUnsafe = new Map(withCode("E0308").map((each) => [nameOf(each), /fn item `[^(]*unsafe/.test(each.rendered)]));
  for (const unstable of withCode("E0658")) isUnsafe.delete(nameOf(unstable));
  return { version: /\d+\.\d+/.exec(rustc(toolchain, ["-V"]).stdout)[0], isUnsafe };
}

/** What becomes of a block around each name, which that compiler calls idle. */
function findingsFor(arch, names, version) {
  const project = projectOf(
    names.map((name, n) => `fn f${n}() { unsafe { core::arch::${arch}::${name}() } }\n`).join(""),
  );
  const evidence = allIdle(project);
  evidence.configurations[0].rustc = `${version}.0`;
  return judge(project, evidence).proposals.map(({ finding }) => finding);
}

if (toolchains.length === 0) console.log("skipped: the table of intrinsics (needs toolchains, named by INTRINSICS)");
for (const arch of toolchains.length > 0 ? Object.keys(FOLDERS) : []) {
  test(`a block that one compiler needs around an intrinsic of ${arch} does not go unsaid on another`, () => {
    const names = namesFor(arch);
    const compilers = toolchains.map((toolchain) => signatures(toolchain, arch, names));
    const wrong = compilers.flatMap(({ version, isUnsafe }, index) => {
      const safe = names.filter((name) => isUnsafe.get(name) === false);
      assert.ok(safe.length > 500, `${version} has ${safe.length} safe intrinsics`);
      const findings = findingsFor(arch, safe, version);
      return safe.filter((name, n) => {
        const { reason, needsRust } = findings[n];
        const needsIt = (other) => other.isUnsafe.get(name);
        if (compilers.slice(index).some(needsIt)) return reason !== "rust-version";
        const lastToNeedIt = compilers.findLast(needsIt)?.version ?? "1.86";
        return !needsRust || compareVersions(needsRust, lastToNeedIt) <= 0 || compareVersions(needsRust, version) > 0;
      });
    });
    assert.equal(wrong, []);
  });
}

test.run();
