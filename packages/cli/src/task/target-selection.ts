import type { Target, TargetKind } from "@rust-unsafe-fix/engine";

/** Whether cargo compiles the target for flags such as `--lib` or `--test=smoke`. Every target needs the library. */
export function selects(flags: string[] | undefined, { kind, name }: Target): boolean {
  if (!flags?.length || kind === "lib" || kind === "build-script") return true;
  return flags.some((flag) => flag === `--${kind}=${name}` || GROUPS[kind].includes(flag));
}

const GROUPS: Record<Exclude<TargetKind, "lib" | "build-script">, string[]> = {
  bin: ["--all-targets", "--bins", "--tests", "--benches"],
  test: ["--all-targets", "--tests"],
  bench: ["--all-targets", "--benches"],
  example: ["--all-targets", "--examples"],
};
