// What a recorded call of rustc says of its unit.
import type { Problem, Unit } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { bareOperations, blockUses, problemOf } from "../output/diagnostics.ts";
import { cached } from "../system/cache.ts";
import { within } from "../system/files.ts";
import type { DepInfo } from "./dep-info.ts";
import { warningsByLint } from "./further-lints.ts";
import { type Call, depInfoOf, lintFlags, readLog, valuesOf } from "./records.ts";
import { rustcFactsOf } from "./rustc-facts.ts";
import type { Session, Toolchain } from "./session.ts";
import { hashAsCompiled, type UnitInputs } from "./unit-inputs.ts";

/** A unit that compiled: its evidence, and all that it takes to compile it again. */
export interface CompiledUnit extends Digest {
  call: Call;
  toolchain: Toolchain;
}

interface Digest extends UnitInputs {
  unit: Unit;
  rustc: string;
  isNightly: boolean;
  /** Its warnings before any edit. */
  baseline: Problem[];
  variables: DepInfo["variables"];
}

type Identity = Pick<Unit, "package" | "target" | "kind">;

export async function compiledUnit(
  session: Session,
  call: Call,
  toolchain: Toolchain,
  identity: Identity,
): Promise<CompiledUnit> {
  const key = `${call.run} ${session.files.root}`;
  const found = await cached(`${call.record}.digest`, key, 1, () => digestOf(session, call, toolchain, identity));
  return { ...found, call, toolchain };
}

async function digestOf(session: Session, call: Call, toolchain: Toolchain, identity: Identity): Promise<Digest> {
  const { files, options } = session;
  const facts = rustcFactsOf(session, call, toolchain);
  const { files: inputs, variables } = depInfoOf(call);
  const read = [...new Set(inputs.flatMap((name) => files.realPath(within(call.cwd, name)) ?? []))];
  const outDir =
    call.env.OUT_DIR && fs.existsSync(call.env.OUT_DIR)
      ? fs.realpathSync.native(call.env.OUT_DIR) + path.sep
      : undefined;
  const diagnostics = readLog(call, files);
  const { rustc, isNightly, cfg } = await facts;
  return {
    unit: {
      ...identity,
      cfg,
      lints: lintFlags(call.args),
      files: read,
      generated: read.filter((file) => outDir && path.resolve(files.root, file).startsWith(outDir)),
      blocks: blockUses(diagnostics),
      bare: bareOperations(diagnostics),
      warnings: warningsByLint(options.lints ?? [], rustc, diagnostics),
    },
    rustc,
    isNightly,
    baseline: diagnostics
      .filter(({ code }) => code !== "unsafe_code")
      .map((diagnostic) => problemOf(diagnostic, call.id)),
    inputs,
    variables,
    hashes: Object.fromEntries(read.map((file) => [file, hashAsCompiled(session, call, file)])),
  };
}

export function describeUnit({ unit, toolchain, call }: CompiledUnit): string {
  const isTest = unit.cfg?.includes("test") && (unit.kind === "lib" || unit.kind === "bin");
  const target = unit.kind === "lib" || unit.kind === "build-script" ? unit.kind : `${unit.kind} "${unit.target}"`;
  const [platform] = valuesOf(call.args, "--target");
  return `${unit.package} (${target}${isTest ? " test" : ""})${platform ? ` for ${platform}` : ""}${toolchain ? ` with ${toolchain}` : ""}`;
}
