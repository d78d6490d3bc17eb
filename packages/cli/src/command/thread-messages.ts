// What the main thread and the command's thread tell each other.
import type { Stream } from "./surroundings.ts";

export interface ThreadData {
  args: string[];
  name: string;
  startTime: number;
  stdout: Omit<Stream, "write">;
  stderr: Omit<Stream, "write">;
  /** Shared, and one of `PHASE`. Whichever thread leaves `working` first decides whether files are written. */
  phase: Int32Array;
}

export const PHASE = { working: 0, writing: 1, ended: 2 } as const;

export type ToThread = { kind: "interrupt" } | { kind: "stdin"; bytes: Uint8Array };
export type FromThread =
  { kind: "stdout" | "stderr"; text: string } | { kind: "read-stdin" } | { kind: "status"; status: number };
