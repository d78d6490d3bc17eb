import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { refuseFullDisk } from "../system/disk.ts";
import { digest, isFile } from "../system/files.ts";
import { run, type RunOptions } from "../system/process.ts";

/**
 * The program that cargo runs in place of rustc for workspace members. It adds the flags that `replay` adds, and saves
 * the call in `<records>/<unit>.call`, the diagnostics in `.log` and the exit status in `.status`.
 *
 * To cargo it prints one note that names the record. Cargo passes that on with the unit's package and target, also when
 * the unit is up to date, so no file name has to be guessed. A unit that nothing depends on is reported as a success, so
 * that one broken bench does not stop the rest on any cargo.
 */
export async function installWrapper(home: string, options: RunOptions, rustc: string = "rustc"): Promise<string> {
  const bash = options.env.RUST_UNSAFE_FIX_WRAPPER === "rust" ? undefined : findBash(options.env);
  // With `-p`, bash takes no options, functions or start-up file from the variables.
  const source = bash ? `#!${bash} -p\n${BASH}` : RUST;
  // Cargo keys its cache on the wrapper's path alone, so the path has to change with all that the wrapper does.
  const inner = options.env.RUST_UNSAFE_FIX_INNER;
  const innerState = inner && isFile(inner) ? fs.statSync(inner).mtimeMs : "";
  const lints = options.env.RUST_UNSAFE_FIX_LINTS ?? "";
  const name = `wrapper-${digest(source + inner + innerState + lints).slice(0, 12)}${process.platform === "win32" ? ".exe" : ""}`;
  const wrapper = path.join(home, name);
  if (isFile(wrapper)) return wrapper;
  const draft = `${wrapper}.new`;
  if (bash) fs.writeFileSync(draft, source, { mode: 0o755 });
  else {
    const { status, stderr } = await run(rustc, ["-", "--edition=2021", "--crate-name=wrapper", "-o", draft], {
      ...options,
      input: source,
    });
    if (status !== 0) {
      refuseFullDisk(home, stderr);
      throw new CargoError(`could not build the rustc wrapper\n\n${stderr.trim()}`);
    }
  }
  fs.renameSync(draft, wrapper);
  return wrapper;
}

/** What the wrapper needs to know for one run of cargo. */
export interface WrapperTask {
  home: string;
  records: string;
  run: string;
  leaves: { package: string; crate: string }[];
}

/** For a run of cargo that gets the variables `env`. */
export function wrapperVariables(
  env: RunOptions["env"],
  { home, records, run: id, leaves }: WrapperTask,
): RunOptions["env"] {
  const own = {
    RUST_UNSAFE_FIX_HOME: home,
    RUST_UNSAFE_FIX_RECORDS: records,
    RUST_UNSAFE_FIX_RUN: id,
    RUST_UNSAFE_FIX_LEAVES: ` ${leaves.map((leaf) => `${leaf.package}/${leaf.crate} `).join("")}`,
  };
  // The user's variables may hold secrets, so the wrapper saves only those that differ from these copies.
  const copies = Object.entries(env).map(([name, value]) => [`RUST_UNSAFE_FIX_WAS_${name}`, value] as const);
  return { ...env, ...own, ...Object.fromEntries(copies) };
}

/** What the wrapper's note says. */
export interface Receipt {
  unit: string;
  run: string;
}

export function receiptIn(diagnostic: Record<string, unknown>): Receipt | undefined {
  const { unsafe_fix_unit: unit, unsafe_fix_run: id } = diagnostic;
  return typeof unit === "string" && typeof id === "string" ? { unit, run: id } : undefined;
}

export const COMMON_FLAGS = ["--cap-lints=warn", "--json=diagnostic-short"];
export const FORCE_BARE = "--force-warn=unsafe_op_in_unsafe_fn";
export const FORCED_LINTS: readonly string[] = ["--force-warn=unsafe_code", "--force-warn=unused_unsafe", FORCE_BARE];
const FLAGS = [...COMMON_FLAGS, ...FORCED_LINTS];

/**
 * Not `sh`: dash drops variables such as `CARGO_BIN_EXE_my-tool`, whose names are not identifiers. And not on macOS, which
 * takes the `DYLD_*` variables from the system's own programs, so that a procedural macro would not find its libraries.
 */
function findBash({ PATH = "" }: RunOptions["env"]): string | undefined {
  const find = (name: string): string | undefined =>
    PATH.split(path.delimiter)
      .map((folder) => path.join(folder, name))
      .find((file) => path.isAbsolute(file) && !/\s/.test(file) && isFile(file));
  return !["win32", "darwin"].includes(process.platform) && find("awk") ? find("bash") : undefined;
}

/** The start of a diagnostic that shows nothing. */
const NOTE = '"message":"","code":null,"level":"note","spans":[],"children":[],"rendered":""';

// The two wrappers do the same. A saved call is the run's id, the folder and the arguments, each ended by NUL; then
// U+0001 and NUL; then the variables that cargo set, each ended by U+0001. Only a real compile is saved: cargo and
// sccache also ask questions, which have `--print` or no `--out-dir`.
const BASH = String.raw`[[ $RUST_UNSAFE_FIX_PROBE ]] && { printf '%s\0' "$@" >"$RUST_UNSAFE_FIX_PROBE"; exit 1; }
args=()
for arg; do
  if [[ $arg == @* && -f ${"$"}{arg#@} ]]; then
    while IFS= read -r line || [[ $line ]]; do args+=("$line"); done <"${"$"}{arg#@}"
  else args+=("$arg"); fi
done
unit= metadata= writes= asks= previous= leaf=$CARGO_BIN_NAME
[[ $RUST_UNSAFE_FIX_LEAVES == *" $CARGO_PKG_NAME/$CARGO_CRATE_NAME "* ]] && leaf=1
for arg in "${"$"}{args[@]}"; do
  case $arg in
    extra-filename=-*) unit=${"$"}{arg#*=-} ;;
    metadata=*) metadata=${"$"}{metadata:-${"$"}{arg#*=}} ;;
    --out-dir) writes=1 ;;
    --print | --print=*) asks=1 ;;
    --test) leaf=1 ;;
    test) [[ $previous == --cfg ]] && leaf=1 ;;
  esac
  previous=$arg
done
unit=${"$"}{unit:-$metadata}
[[ $RUST_UNSAFE_FIX_INNER ]] && set -- "$RUST_UNSAFE_FIX_INNER" "$@"
[[ $unit && $writes && ! $asks && $RUST_UNSAFE_FIX_HOME ]] || exec "$@"
record=$RUST_UNSAFE_FIX_RECORDS/$unit
cd -P . || exit
: >"$record.status"
{
  printf '%s\0' "$RUST_UNSAFE_FIX_RUN" "$PWD" "${"$"}{args[@]}" $'\001'
  awk 'BEGIN {
    for (name in ENVIRON) if (name !~ /^RUST_UNSAFE_FIX_/) now[name] = ENVIRON[name] ""
    for (name in now) {
      copy = "RUST_UNSAFE_FIX_WAS_" name
      if (!(copy in ENVIRON) || ENVIRON[copy] "" != now[name]) printf "%s=%s\001", name, now[name]
    }
  }'
} >"$record.call" || exit
printf '{${NOTE},"unsafe_fix_unit":"%s","unsafe_fix_run":"%s"}\n' "$unit" "$RUST_UNSAFE_FIX_RUN" >&2
further=()
[[ $RUST_UNSAFE_FIX_LINTS ]] && IFS=. read -r _ minor _ < <("${"$"}{args[0]}" -V)
for lint in $RUST_UNSAFE_FIX_LINTS; do
  ((minor >= ${"$"}{lint%%:*})) && further+=("--force-warn=${"$"}{lint#*:}")
done
"$@" ${FLAGS.join(" ")} "${"$"}{further[@]}" --remap-path-prefix={"$PWD","$RUST_UNSAFE_FIX_HOME/scratch/$unit/tree$PWD"}="$PWD" 2>"$record.log"
status=$?
echo $status >"$record.status"
[[ $leaf ]] || exit $status
`;

const RUST = String.raw`use std::{env, fs, process::{exit, Command}};
fn main() -> std::io::Result<()> {
    let var = |name: &str| env::var(name).unwrap_or_default();
    let mut given: Vec<String> = env::args().skip(1).collect();
    if !var("RUST_UNSAFE_FIX_PROBE").is_empty() {
        fs::write(var("RUST_UNSAFE_FIX_PROBE"), given.join("\0"))?;
        exit(1);
    }
    let args: Vec<String> = given.iter().flat_map(|arg| match arg.strip_prefix('@').map(fs::read_to_string) {
        Some(Ok(text)) => text.lines().map(String::from).collect(),
        _ => vec![arg.clone()],
    }).collect();
    if !var("RUST_UNSAFE_FIX_INNER").is_empty() { given.insert(0, var("RUST_UNSAFE_FIX_INNER")); }
    let mut rustc = Command::new(&given[0]);
    rustc.args(&given[1..]);
    let has = |flag: &str| args.iter().any(|arg| arg.split('=').next() == Some(flag));
    let after = |prefix: &str| args.iter().find_map(|arg| arg.strip_prefix(prefix));
    let unit = match after("extra-filename=-").or(after("metadata=")) {
        Some(unit) if has("--out-dir") && !has("--print") && !var("RUST_UNSAFE_FIX_HOME").is_empty() => unit,
        _ => exit(rustc.status()?.code().unwrap_or(1)),
    };
    let record = |ending: &str| format!("{}/{}.{}", var("RUST_UNSAFE_FIX_RECORDS"), unit, ending);
    let cwd = env::current_dir()?.display().to_string();
    let copy = format!("{}/scratch/{}/tree{}", var("RUST_UNSAFE_FIX_HOME"), unit, cwd);
    if cfg!(unix) { rustc.args([&cwd, &copy].map(|folder| format!("--remap-path-prefix={}={}", folder, cwd))); }
    let mut call = format!("{}\0{}\0{}\0\x01\0", var("RUST_UNSAFE_FIX_RUN"), cwd, args.join("\0"));
    for (name, value) in env::vars_os() {
        let name = name.to_string_lossy();
        let is_inherited = env::var_os(format!("RUST_UNSAFE_FIX_WAS_{}", name)).as_ref() == Some(&value);
        if !is_inherited && !name.starts_with("RUST_UNSAFE_FIX_") { call += &format!("{}={}\x01", name, value.to_string_lossy()); }
    }
    fs::write(record("status"), "")?;
    fs::write(record("call"), call)?;
    eprintln!(r#"{{${NOTE},"unsafe_fix_unit":"{}","unsafe_fix_run":"{}"}}"#, unit, var("RUST_UNSAFE_FIX_RUN"));
    rustc.args(${JSON.stringify(FLAGS)});
    let lints = var("RUST_UNSAFE_FIX_LINTS");
    let version = if lints.is_empty() { vec![] } else { Command::new(&args[0]).arg("-V").output()?.stdout };
    let number = |text: &str| text.parse::<u32>().unwrap_or(0);
    let minor = number(String::from_utf8_lossy(&version).split('.').nth(1).unwrap_or(""));
    for (since, name) in lints.split(' ').filter_map(|lint| lint.split_once(':')) {
        if minor >= number(since) { rustc.arg(format!("--force-warn={}", name)); }
    }
    let status = rustc.stderr(fs::File::create(record("log"))?).status()?.code().unwrap_or(1);
    fs::write(record("status"), status.to_string())?;
    let is_listed = var("RUST_UNSAFE_FIX_LEAVES").contains(&format!(" {}/{} ", var("CARGO_PKG_NAME"), var("CARGO_CRATE_NAME")));
    let is_test = has("--test") || args.windows(2).any(|pair| pair == ["--cfg", "test"]);
    exit(if is_listed || is_test || !var("CARGO_BIN_NAME").is_empty() { 0 } else { status })
}
`;
