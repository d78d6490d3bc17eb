// `--build-std`: the standard library of a target that is not installed, checked from `rust-src`.
//
// Cargo's own `-Zbuild-std` would need `RUSTC_BOOTSTRAP` for the user's crates too, and their build scripts would then
// take the compiler for a nightly one. So the library is built apart, and a small program tells rustc where it is.
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { failureIn, firstError, isFailureOfCode, readStatusLine } from "../output/cargo-output.ts";
import { parseLine, record } from "../output/diagnostics.ts";
import { commandFor, type Session } from "../running/session.ts";
import { refuseFullDisk } from "../system/disk.ts";
import { digest, isFile, readFolder } from "../system/files.ts";
import { run } from "../system/process.ts";
import { cargoSetting } from "../workspace/cargo-config.ts";
import { sysrootOf, versionOf } from "./ask-rustc.ts";
import { knownTargets } from "./known-targets.ts";

/** How to run cargo for a target whose standard library was built here. */
export interface OwnStd {
  /** Of its own: the user's builds must never meet a crate that was compiled against this library. */
  targetDir: string;
  env: Record<string, string>;
}

/** Throws unless `--build-std` can work. Returns the folder of the library's sources. */
export async function requireRustSrc(session: Session): Promise<string> {
  if (session.runOptions.env.RUSTC_BOOTSTRAP === "-1")
    throw new CargoError("--build-std needs RUSTC_BOOTSTRAP to build the standard library, and you have set it to -1");
  const library = path.join((await sysrootOf(session, undefined)) ?? "", "lib/rustlib/src/rust/library");
  if (readFolder(library).length === 0)
    throw new CargoError(
      "--build-std needs the standard library's source; add it with `rustup component add rust-src`",
    );
  if (!isFile(path.join(library, "Cargo.toml"))) throw new CargoError("--build-std needs Rust 1.82 or later");
  return library;
}

/** Builds the library unless it is there already. */
export async function ownStdFor(session: Session, target: string): Promise<OwnStd | { failure: string }> {
  const home = path.join(session.home, "build-std", digest(await versionOf(session)).slice(0, 12));
  const sysroot = path.join(home, "sysroot");
  const libraries = path.join(sysroot, "lib/rustlib", target, "lib");
  const failed = path.join(home, `${target}.failed`);
  if (isFile(failed)) return { failure: fs.readFileSync(failed, "utf8") };
  if (!fs.existsSync(libraries)) {
    const built = await buildLibrary(session, home, target);
    if ("failure" in built) {
      refuseFullDisk(home, built.failure);
      const failure = `the standard library does not build: ${firstError(built.failure)}`;
      // Any other failure, such as one of the network, may be gone next time.
      if (isFailureOfCode(built.failure)) fs.writeFileSync(failed, failure);
      return { failure };
    }
    install(built.files, libraries);
    fs.rmSync(path.join(home, "library-target", target), { recursive: true, force: true });
  }
  // A cache such as sccache would not see which library is in use, and would hand these results to other builds.
  return {
    targetDir: path.join(home, "target"),
    env: { RUSTC: await launcherFor(session, sysroot), RUSTC_WRAPPER: "", ...(await asStableCargo(session)) },
  };
}

/**
 * Debian's cargo takes itself for a nightly one. It obeys `[unstable] build-std`, and gives its stable rustc flags that
 * this refuses. Only a variable from cargo's own tests stops that. Should that go, the check fails as a plain one does.
 */
async function asStableCargo(session: Session): Promise<Record<string, string>> {
  const { options, runOptions } = session;
  const isStable = !runOptions.env.RUSTC_BOOTSTRAP && !/-(?:nightly|dev)\b/.test(await versionOf(session));
  const isAsked = (await cargoSetting("unstable.build-std", options, runOptions)) !== undefined;
  return isStable && isAsked ? { __CARGO_TEST_CHANNEL_OVERRIDE_DO_NOT_USE_THIS: "stable" } : {};
}

type Built = { files: string[] } | { failure: string };

async function buildLibrary(session: Session, home: string, target: string): Promise<Built> {
  session.options.onProgress?.({ kind: "step", verb: "Building", subject: `the standard library for ${target}` });
  // Cargo may want to write the lock file, and the toolchain's folder is not ours.
  const sources = path.join(home, "library");
  if (!fs.existsSync(sources)) {
    fs.cpSync(await requireRustSrc(session), `${sources}.new`, { recursive: true, dereference: true });
    fs.renameSync(`${sources}.new`, sources);
  }
  const { hasStd = true } = (await knownTargets(session)).find(({ name }) => name === target) ?? {};
  const whole = hasStd ? await checkLibrary(session, home, target, WITH_STD) : undefined;
  return whole && "files" in whole ? whole : checkLibrary(session, home, target, WITHOUT_STD);
}

const WITH_STD = ["--package=sysroot", "--features=panic-unwind"];
/** Also for a target whose `std` does not build. That is enough for a `no_std` crate. */
const WITHOUT_STD = ["--package=alloc"];
/**
 * Without the MIR, no dump could be taken of a crate that uses the library. Lints are capped no lower than `warn`: it
 * is from rustc's warnings that cargo learns which kinds of crate a target lacks.
 */
const LIBRARY_FLAGS = ["-Zforce-unstable-if-unmarked", "-Zalways-encode-mir", "--cap-lints=warn"];

async function checkLibrary(session: Session, home: string, target: string, packages: string[]): Promise<Built> {
  const { options, runOptions } = session;
  const vendoring = path.join(home, "library/.cargo/config.toml");
  const { withoutUnstableSettings } = await import("./without-unstable.ts");
  const apart = withoutUnstableSettings(session, home);
  const [command, args] = commandFor(session, undefined, "cargo", [
    ...apart.flags,
    "check",
    "--message-format=json",
    "--color=never",
    `--manifest-path=${path.join(home, "library/Cargo.toml")}`,
    `--target-dir=${path.join(home, "library-target")}`,
    `--target=${target}`,
    ...packages,
    ...(isFile(vendoring) ? ["--config", vendoring] : []),
    ...(options.offline ? ["--offline"] : []),
    ...(options.jobs ? [`--jobs=${options.jobs}`] : []),
  ]);
  const files: string[] = [];
  const said: string[] = [];
  const { status } = await run(command, args, {
    ...runOptions,
    env: {
      ...runOptions.env,
      ...apart.env,
      RUSTC_BOOTSTRAP: "1",
      CARGO_ENCODED_RUSTFLAGS: LIBRARY_FLAGS.join("\x1f"),
      CARGO_INCREMENTAL: "0",
      RUSTC_WORKSPACE_WRAPPER: "",
    },
    onStdout(line) {
      const { reason, filenames, message } = record(parseLine(line));
      if (reason === "compiler-artifact") files.push(...(filenames as string[]));
      if (record(message).level === "error") said.push(`error: ${String(record(message).message)}`);
    },
    onStderr(line) {
      const progress = readStatusLine(line);
      if (!progress) said.push(line);
      else if (!progress.isLast) options.onProgress?.({ kind: "step", verb: progress.verb, subject: progress.subject });
    },
  });
  const isForTarget = (file: string): boolean => file.endsWith(".rmeta") && file.split(/[/\\]/).includes(target);
  return status === 0 ? { files: files.filter(isForTarget) } : { failure: failureIn(said) };
}

/** The folder appears whole or not at all. */
function install(files: string[], libraries: string): void {
  const draft = `${libraries}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  fs.mkdirSync(draft, { recursive: true });
  for (const file of files) fs.copyFileSync(file, path.join(draft, path.basename(file)));
  fs.renameSync(draft, libraries);
}

async function launcherFor({ runOptions, namedRustc }: Session, sysroot: string): Promise<string> {
  const rustc = namedRustc ?? "rustc";
  const folder = path.join(path.dirname(sysroot), `launcher-${digest(LAUNCHER + rustc + sysroot).slice(0, 12)}`);
  const launcher = path.join(folder, process.platform === "win32" ? "rustc.exe" : "rustc");
  if (isFile(launcher)) return launcher;
  fs.mkdirSync(folder, { recursive: true });
  const { status, stderr } = await run(rustc, ["-", "--crate-name=launcher", "-o", `${launcher}.new`], {
    ...runOptions,
    env: { ...runOptions.env, REAL_RUSTC: rustc, OWN_SYSROOT: sysroot },
    input: LAUNCHER,
  });
  if (status !== 0) throw new CargoError(`could not build the launcher for --build-std\n\n${stderr.trim()}`);
  fs.renameSync(`${launcher}.new`, launcher);
  return launcher;
}

/** Stands in for rustc, and adds `--sysroot` to each call that has `--target`. The others are for this machine. */
const LAUNCHER = `use std::{env, fs, process::{exit, Command}};
fn main() {
    let args: Vec<String> = env::args().skip(1).collect();
    let names_target = |arg: &str| arg == "--target" || arg.starts_with("--target=");
    let is_cross = args.iter().any(|arg| match arg.strip_prefix('@').map(fs::read_to_string) {
        Some(Ok(text)) => text.lines().any(names_target),
        _ => names_target(arg),
    });
    let mut rustc = Command::new(env!("REAL_RUSTC"));
    rustc.args(&args);
    if is_cross { rustc.arg("--sysroot").arg(env!("OWN_SYSROOT")); }
    exit(rustc.status().expect("rustc does not start").code().unwrap_or(1))
}
`;
