import { askOnce, commandFor, runOptionsFor, type Session, type Toolchain } from "../running/session.ts";
import { run } from "../system/process.ts";

/** What rustc prints, or undefined if it fails. It is asked each question once in a run. */
export function askRustc(
  session: Session,
  toolchain: Toolchain,
  question: string[],
  env: Record<string, string> = {},
): Promise<string | undefined> {
  const key = JSON.stringify([toolchain, question]);
  const ask = async (): Promise<string | undefined> => {
    const [command, args] = commandFor(session, toolchain, "rustc", question);
    const options = runOptionsFor(session, toolchain);
    const { status, stdout } = await run(command, args, { ...options, env: { ...options.env, ...env } });
    return status === 0 ? stdout : undefined;
  };
  return askOnce(session, key, ask);
}

export async function sysrootOf(session: Session, toolchain: Toolchain): Promise<string | undefined> {
  return (await askRustc(session, toolchain, ["--print=sysroot"]))?.trim();
}

/** Tells the default toolchain's compiler from every other. */
export async function versionOf(session: Session): Promise<string> {
  return (await askRustc(session, undefined, ["-vV"])) ?? "";
}
