// The evidence for one package of a build. The compiles that it takes beyond the check are made only when asked for.
import type { Configuration, Operation, Unit } from "@rust-unsafe-fix/engine";
import { expandUnits } from "../evidence/expansions.ts";
import { collectOperations } from "../evidence/operations.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { digest, readIfText } from "../system/files.ts";
import { allFinished } from "../system/process.ts";
import type { Member } from "../workspace/workspace.ts";
import type { CompiledPackage, Node } from "./graph.ts";

export function compiledPackage(
  session: Session,
  configurations: Configuration[],
  member: Member,
  units: CompiledUnit[],
  mayGetUnsafe: (compiled: CompiledUnit) => boolean,
): CompiledPackage {
  // Cargo and a manifest do not always agree on the name of a library or a build script, and a package has one of each.
  const asInManifest = <Some extends Pick<Unit, "kind" | "target">>(unit: Some): Some => {
    const isUnique = unit.kind === "lib" || unit.kind === "build-script";
    const target = isUnique ? member.targets.find(({ kind }) => kind === unit.kind)?.name : undefined;
    return { ...unit, target: target ?? unit.target };
  };
  return {
    fingerprint: digest(units.map(({ call }) => call.id + call.run).join()),
    expand: async () => (await expandUnits(session, units.filter(mayGetUnsafe))).map(asInManifest),
    async evidence(wantsOperations) {
      const traced = new Map<string, Promise<Operation[]>>();
      const complete = async (compiled: CompiledUnit): Promise<[Unit, Unit]> => {
        // A package that both the program and its build use is often compiled twice from the same code.
        const { kind, target, cfg, files, blocks } = compiled.unit;
        const key = digest(JSON.stringify([kind, target, cfg, files, blocks]));
        if (wantsOperations && !traced.has(key))
          traced.set(
            key,
            session.pool(() => collectOperations(session, compiled)),
          );
        return [compiled.unit, asInManifest({ ...compiled.unit, operations: await traced.get(key) })];
      };
      const own = new Map(await allFinished(units.map(complete)));
      const narrowed = configurations.map((configuration) => ({
        ...configuration,
        units: configuration.units.flatMap((unit) => own.get(unit) ?? []),
      }));
      return { configurations: narrowed, skipped: [] };
    },
  };
}

/**
 * Makes what tells whether a macro of another crate could add unsafe code to a unit. Any procedural macro could. Other macros
 * can only repeat what is written in one that is exported, and a crate can pass on those of the crates below it.
 */
export function macroTracer({ files }: Session, nodes: Map<CompiledUnit, Node>): (compiled: CompiledUnit) => boolean {
  const units = new Map([...nodes].map(([compiled, node]) => [node, compiled.unit]));
  const answers = new Map<Node, boolean>();
  const exportsUnsafe = (file: string): boolean => {
    const text = readIfText(files, file) ?? "";
    return text.includes("macro_export") && MAY_BE_UNSAFE.test(text);
  };
  const offers = (node: Node): boolean => {
    if (!answers.has(node))
      answers.set(node, node.isProceduralMacro || gets(node) || !!units.get(node)?.files.some(exportsUnsafe));
    return answers.get(node) === true;
  };
  const gets = ({ edges }: Node): boolean => edges.some(({ to }) => !to.isBuildScript && offers(to));
  return (compiled) => gets(nodes.get(compiled) as Node);
}

/** `include!` could bring in anything. */
const MAY_BE_UNSAFE = /\b(?:unsafe|no_mangle|export_name|link_section|global_asm|include)\b|\bextern\b(?!\s+crate)/;
