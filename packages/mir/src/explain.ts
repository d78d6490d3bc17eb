// Puts a mismatch into words, and says where to look for the edit that caused it.
import { calleeOf, type Instruction } from "./body.ts";
import { lastSegmentOf } from "./calls.ts";
import type { Mismatch } from "./mismatches.ts";
import type { Local } from "./places.ts";

export interface Explanation {
  message: string;
  /** Spans of the dump, in the unedited text and in the edited one. */
  before: string[];
  after: string[];
  isLifetime: boolean;
  /** A string that would become another. */
  text?: string;
}

export function explain(mismatch: Mismatch): Explanation {
  const about = (message: string, before: string[], after: string[] = []): Explanation => ({
    message,
    before,
    after,
    isLifetime: "locals" in mismatch,
  });
  if ("locals" in mismatch) {
    const [first, second] = mismatch.locals.map(nameOf);
    const spans = mismatch.locals.map(({ span }) => span);
    const proviso = mismatch.locals.some(({ isSupposed }) => isSupposed) ? IF_IT_HAS_ONE : "";
    if (mismatch.kind === "drop-order")
      return about(
        `${first} and ${second === first ? "another" : second} would be dropped in the other order${proviso}`,
        spans,
      );
    return about(
      `${first ?? "a temporary"} would ${FATES[mismatch.kind]} ${describe(mismatch.beside)}${proviso}`,
      spans,
    );
  }
  switch (mismatch.kind) {
    case "copy-lost":
      return about(`${sourceOf(mismatch.copy)} would be used where it is, and no longer be moved or copied`, [
        mismatch.copy.span,
      ]);
    case "copy-added":
      return about(
        `a copy of ${sourceOf(mismatch.copy)} would be used, not the place itself`,
        [],
        [mismatch.copy.span],
      );
    case "wider-read":
      return about("a whole value would be read where only a part of it is now", [], [mismatch.span]);
    case "other-variable":
      return about(`${nameOf(mismatch.local)} would mean another variable`, [], [mismatch.local.span]);
    case "step": {
      // The cause may lie anywhere before it.
      const [text, newText] = changedString(mismatch.before, mismatch.after);
      if (!text || !newText) return about(compareSteps(mismatch.before, mismatch.after), []);
      return { ...about(`the text ${quote(text)} would become ${quote(newText)}`, []), text };
    }
    case "frame":
      return about("a type or a constant would change", []);
  }
}

const IF_IT_HAS_ONE = ", and other features of a dependency may give it a destructor";
const UNNAMED = "the code that follows";
const FATES = {
  "dropped-earlier": "be dropped before",
  "dropped-later": "not be dropped until after",
  "freed-earlier": "be gone before",
  "held-longer": "be kept in the future past",
};

/** The first literal in which the two differ, as each has it. */
function changedString(before: Instruction, after: Instruction): (string | undefined)[] {
  const [old = [], fresh = []] = [before, after].map(({ text }): string[] => text.match(STRING) ?? []);
  const index = old.findIndex((literal, at) => literal !== fresh[at]);
  return [old[index], fresh[index]];
}

const STRING = /(?<=const b?)"(?:[^"\\]|\\.)*"/g;

function compareSteps(before: Instruction, after: Instruction): string {
  const [was, now] = [describe(before), describe(after)];
  if (was !== now && was !== UNNAMED && now !== UNNAMED) return `${now} would take the place of ${was}`;
  const named = was === UNNAMED ? now : was;
  if (named === UNNAMED) return "other values would be computed";
  return was === now ? `${named} would have other values or types` : `other code would run before ${named}`;
}

function describe(instruction: Instruction): string {
  const { kind, operands } = instruction;
  const subject = operands[0]?.place.local;
  const callee = calleeOf(instruction);
  if (callee) return `the call of \`${lastSegmentOf(callee)}\``;
  if (kind === "drop" && subject) return `the drop of ${nameOf(subject)}`;
  if (kind === "assign" && subject?.name && subject.type !== "nothing") return `the assignment to \`${subject.name}\``;
  return { call: "a call", switch: "a branch", assert: "a check", exit: "the return" }[kind as string] ?? UNNAMED;
}

function nameOf({ name, type }: Local): string {
  return name ? `\`${name}\`` : `a temporary \`${type.replace(/\b(?:\w+::)+/g, "")}\``;
}

function sourceOf({ operands: [, source] }: Instruction): string {
  const { local, steps = [] } = source?.place ?? {};
  if (!local?.name) return "the place";
  if (steps.length === 0) return `\`${local.name}\``;
  return steps[0]?.kind === "deref" ? `a place behind \`${local.name}\`` : `a part of \`${local.name}\``;
}

/** The template of a format string has bytes of its own between the words. */
function quote(literal: string): string {
  const text = literal.replace(/\\x[0-9a-f]{2}/g, "");
  return text.length > 80 ? `${text.slice(0, 78)}…"` : text;
}
