import type { TargetKind } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { isFailureOfCode } from "../output/cargo-output.ts";
import { hasErrorCode, isAboutMissingInput } from "../output/diagnostics.ts";
import { type Call, depInfoOf, outputOf, readCall, readLog, valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import { changedInputOf } from "../running/unit-inputs.ts";
import { type CompiledUnit, compiledUnit } from "../running/units.ts";
import { refuseFullDisk } from "../system/disk.ts";
import { within } from "../system/files.ts";
import { allFinished } from "../system/process.ts";
import { openInputStamps } from "./input-stamps.ts";
import { type BuiltTarget, type CheckRequest, forget, recordsOf, runCargo } from "./run-cargo.ts";

export interface Checked {
  units: CompiledUnit[];
  /** Units that nothing depends on, and that did not compile. */
  broken: { package: string; target: string; kind: TargetKind; isTest: boolean; errors: string }[];
  /** Why cargo stopped, if it did. */
  failure?: string;
}

/**
 * Runs `cargo check`, and reads what the wrapper recorded for each unit of the workspace. Cargo may take a build for up
 * to date that is not. That one is then deleted and cargo runs again, also if it failed: that build may be why.
 */
export async function cargoCheck(session: Session, request: CheckRequest): Promise<Checked> {
  const forgotten = new Set<string>();
  // A run that failed may not have reached all of a target's builds.
  const keyOf = ({ key, artifacts }: BuiltTarget): string => `${key} ${artifacts.length}`;
  for (;;) {
    const { id, targets, failure, repeatable } = await runCargo(session, request, forgotten.size > 0);
    if (failure !== undefined) refuseFullDisk(session.home, failure);
    const label = ({ member, kind, name }: BuiltTarget): string => `${member?.name} ${kind} ${name}`;
    targets.sort((a, b) => (label(a) < label(b) ? -1 : 1));
    const stamps = openInputStamps(session);
    const readings = await allFinished(
      targets.map(async (target) => {
        const reading = await readTarget(session, request, id, target);
        const changed = stamps.changedInputOf(target);
        return { ...reading, target, outdated: reading.outdated ?? (changed && changedMeanwhile(changed)) };
      }),
    );
    stamps.save();

    const outdated = readings.filter((reading) => reading.outdated !== undefined);
    const said = readings.flatMap(({ broken, fatalErrors }) => [...fatalErrors, ...broken.map(({ errors }) => errors)]);
    if (outdated.length + said.length > 0) refuseFullDisk(session.home, said.join("\n"));
    const stubborn = outdated.find(({ target }) => forgotten.has(keyOf(target)));
    if (stubborn) throw new CargoError(stubborn.outdated as string);
    for (const { target } of outdated) {
      forget(target, target.artifacts);
      forgotten.add(keyOf(target));
    }
    if (outdated.length > 0) continue;

    if (failure === undefined) session.firstCheck ??= repeatable();
    // Only the first check is repeated, and that says nothing of another toolchain.
    if (request.toolchain !== undefined || (failure !== undefined && !isFailureOfCode(failure)))
      session.isUnrepeatable = true;
    const broken = readings.flatMap((reading) => reading.broken);
    if (failure === undefined) return { units: readings.flatMap(({ units }) => units), broken };
    const errors = new Set(readings.flatMap((reading) => reading.fatalErrors));
    return { units: [], broken: [], failure: [...errors, failure].filter(Boolean).join("\n") };
  }
}

/** Why the configuration counts as not compiling, if it does. A broken test, bench or example is no such cause. */
export function failureOf({ failure, broken }: Checked): string | undefined {
  const isEssential = ({ kind, isTest }: Checked["broken"][number]): boolean =>
    (kind === "bin" || kind === "lib" || kind === "build-script") && !isTest;
  return failure ?? broken.find(isEssential)?.errors;
}

interface Reading extends Pick<Checked, "units" | "broken"> {
  /** Of the compiles that made cargo stop. */
  fatalErrors: string[];
  /** Set if the target has to be compiled again. It says what is wrong if that does not help. */
  outdated?: string;
}

async function readTarget(session: Session, request: CheckRequest, run: string, target: BuiltTarget): Promise<Reading> {
  const { member, kind, name, artifacts, receipts } = target;
  const reading: Reading = { units: [], broken: [], fatalErrors: [] };
  if (!member) return reading;
  const identity = { package: member.name, target: name, kind };
  const calls = receipts.flatMap((receipt) => {
    const call = readCall(recordsOf(session, request), receipt.unit);
    return call?.run === receipt.run && (call.run === run || isRepeatable(session, call, target)) ? [call] : [];
  });
  const unrecorded = `cargo did not run the compiler for \`${member.name}\`; does a rustc wrapper skip it?`;
  if (calls.length < Math.max(receipts.length, artifacts.length)) return { ...reading, outdated: unrecorded };

  const order = (call: Call): string => `${isTestCall(call)} ${call.id}`;
  for (const call of calls.sort((a, b) => (order(a) < order(b) ? -1 : 1))) {
    const isTest = isTestCall(call);
    const own = artifacts.filter((artifact) => artifact.isTest === isTest);
    const canBeKept = call.succeeded || failsForGood(session, target, call);
    if (!canBeKept && call.run !== run) return { ...reading, outdated: unrecorded };
    const unit = canBeKept ? await compiledUnit(session, call, request.toolchain, identity) : undefined;
    const changed = unit && changedInputOf(session, unit);
    if (changed) return { ...reading, outdated: changedMeanwhile(changed) };

    if (unit && call.succeeded) reading.units.push(unit);
    else if (!isTest && (own.length === 0 || kind === "lib")) reading.fatalErrors.push(errorsOf(session, call));
    else {
      reading.broken.push({ ...identity, isTest, errors: errorsOf(session, call) });
      // Cargo was told that it compiled. With an output, cargo leaves it alone until an input changes.
      if (canBeKept) fs.writeFileSync(outputOf(call, "lib", "rmeta"), "", { flag: "a" });
      else forget(target, own);
      session.isUnrepeatable ||= !canBeKept;
    }
  }
  return reading;
}

function changedMeanwhile(file: string): string {
  return `${file} changed while it was being checked; run again`;
}

/** Two checkouts that share a target folder share their units, and a compiler can be uninstalled. */
function isRepeatable({ files }: Session, { args, cwd, rustc }: Call, target: BuiltTarget): boolean {
  const root = files.realPath(target.root);
  const isOfThisCheckout = args.some((arg) => !arg.startsWith("-") && files.realPath(within(cwd, arg)) === root);
  return isOfThisCheckout && (!path.isAbsolute(rustc) || fs.existsSync(rustc));
}

function isTestCall({ args }: Call): boolean {
  return args.includes("--test") || valuesOf(args, "--cfg").includes("test");
}

/** Whether the errors follow from the files that the compiler listed. One about a missing file or crate does not. */
function failsForGood({ files, runOptions }: Session, { kind }: BuiltTarget, call: Call): boolean {
  // Others would take the empty output of a library for the real thing.
  if ((kind === "lib" && !isTestCall(call)) || kind === "build-script") return false;
  // Cargo does not count this variable as an input, and it lets `#![feature]` compile.
  if (runOptions.env.RUSTC_BOOTSTRAP) return false;
  const errors = readLog(call, files).filter(({ level }) => level === "error");
  return (
    errors.length > 0 &&
    errors.every((error) => hasErrorCode(error) && !isAboutMissingInput(error)) &&
    depInfoOf(call).files.length > 0
  );
}

function errorsOf({ files }: Session, call: Call): string {
  const other: string[] = [];
  const errors = readLog(call, files, other)
    .filter(({ level }) => level === "error")
    .map(({ rendered }) => rendered.trimEnd());
  const lines = errors.length > 0 ? errors : other;
  return [...lines.slice(0, 10), ...(lines.length > 10 ? ["…"] : [])].join("\n");
}
