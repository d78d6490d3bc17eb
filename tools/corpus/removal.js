import fs from "node:fs";
import path from "node:path";
import { checkout, exec, must, saveDiff, tool } from "./crates.js";
import { countOf, diagnostics, observe, regressions } from "./observe.js";

const withStatus = ({ findings }, status) => findings.filter((finding) => finding.status === status);

/** Crates that today's compiler warns about. Those with a `rust-version` must hold first, and give way when told to. */
export function removal(expect) {
  for (const name of ["core_detect", "raw-cpuid", "zlib-rs", "nix", "num-bigint"]) {
    const folder = checkout(name);
    const before = observe(folder);
    const held = withStatus(tool(folder, []), "held");
    const promisesVersion = name === "zlib-rs" || name === "num-bigint";
    const fixed = withStatus(tool(folder, ["--apply", ...(promisesVersion ? ["--ignore-rust-version"] : [])]), "fixed");
    const after = observe(folder);
    const [was, left] = [before, after].map(({ said }) => countOf(said, "unused_unsafe"));
    saveDiff(folder, "removal");
    console.log(
      `${name}: ${was} warnings, ${held.length} held at first, ${fixed.length} fixed, ${left} left, ${after.passed.length} tests pass`,
    );
    expect(was > 0 && left === 0, `${name}: ${left} of ${was} warnings are left`);
    expect(
      held.length === (promisesVersion ? was : 0) && held.every(({ reason }) => reason === "rust-version"),
      `${name}: wrong holds`,
    );
    for (const regression of regressions(before, after)) expect(false, `${name}: ${regression}`);
  }
}

export function silence(expect) {
  const folder = checkout("num-bigint");
  const silenced = withStatus(tool(folder, ["--apply", "--silence-held"]), "fixed");
  const left = countOf(diagnostics(folder, ["check"]), "unused_unsafe");
  saveDiff(folder, "silence");
  expect(silenced.length > 0 && left === 0, `num-bigint: ${left} warnings are left after --silence-held`);
  if (exec(folder, "rustup", ["run", "debian-1.63", "rustc", "-V"]).status !== 0) {
    return console.log(
      `num-bigint: ${silenced.length} silenced, ${left} left; skipped Rust 1.63, which .ci/install-rust-1.63 provides`,
    );
  }
  // That cargo cannot reach a sparse registry, so it gets a crate whose dependencies are vendored.
  const user = path.join(folder, "target/old");
  fs.rmSync(user, { recursive: true, force: true });
  fs.mkdirSync(path.join(user, "src"), { recursive: true });
  fs.writeFileSync(path.join(user, "src/lib.rs"), "");
  fs.writeFileSync(
    path.join(user, "Cargo.toml"),
    '[package]\nname = "old"\nversion = "0.0.0"\nrust-version = "1.63"\n\n[dependencies]\nnum-bigint = { path = "../.." }\n\n[workspace]\n',
  );
  const config = must(user, "cargo", ["vendor", "--config", 'resolver.incompatible-rust-versions="fallback"']);
  fs.mkdirSync(path.join(user, ".cargo"));
  fs.writeFileSync(path.join(user, ".cargo/config.toml"), config);
  const { status, stderr } = exec(user, "rustup", ["run", "debian-1.63", "cargo", "check", "--offline"]);
  console.log(
    `num-bigint: ${silenced.length} silenced, ${left} left, ${status === 0 ? "builds" : "does not build"} on Rust 1.63`,
  );
  expect(status === 0 && !stderr.includes("unused_unsafe"), `num-bigint on Rust 1.63:\n${stderr}`);
}
