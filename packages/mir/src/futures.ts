// rustc keeps what lives across an `await` in the fields of the future, and cuts its body into states. So one value that
// lives longer moves every later field, and the first mismatch hides all the others. This turns the states back into one
// body with plain variables. That only serves to say how two futures differ, and never decides whether they do.
import type { Line } from "./dump.ts";
import { closingBracket } from "./places.ts";

/** Undefined if the lines do not have the shape that is known here. */
export function withoutStates(lines: Line[]): Line[] | undefined {
  const entry = lines.findIndex(([code]) => code === "bb0: {");
  const dispatch = lines.findIndex(([code], index) => index > entry && code.startsWith("switchInt("));
  const resumes = new Map(Array.from(lines[dispatch]?.[0].matchAll(CASE) ?? [], ([, state, block]) => [state, block]));
  if (entry < 0 || !resumes.has(UNRESUMED)) return undefined;

  const declarations = new Map<string, Line>();
  const withVariables = ([code, span]: Line): string =>
    replaceFields(code, (id, type) => {
      // The first mention gives the value, so it is written where the variable is.
      if (!declarations.has(id)) declarations.set(id, [`let ${id}: ${type};`, span]);
      return id;
    });
  const steps = lines.slice(entry).map((line, offset): Line => {
    const index = entry + offset;
    const resumeAfter = (at: number): string | undefined => resumes.get(SUSPENDS.exec(lines[at]?.[0] ?? "")?.[1]);
    if (index === dispatch) return [`goto -> ${resumes.get(UNRESUMED)};`, ""];
    if (resumeAfter(index)) return ["nop;", ""];
    if (resumeAfter(index - 1)) return [`goto -> ${resumeAfter(index - 1)};`, ""];
    return [withVariables(line), line[1]];
  });
  return [...lines.slice(0, entry), ...declarations.values(), ...steps];
}

const CASE = /(\d+): (bb\d+)/g;
const UNRESUMED = "0";
/** The states 1 and 2 are those of a future that has returned or panicked. */
const SUSPENDS = /^discriminant\(.*\) = ([3-9]|\d\d+);$/;
/** The start of `(((*_9) as variant#3).1: Guard)`. Older compilers spell out the pointer: `(*(_1.0: &mut …))`. */
const FIELD = /\(\(\(\*(?:_\d+|\(_1\.0: &mut (?:(?! as variant#).)*?\))\) as variant#(\d+)\)\.(\d+): /g;
/** rustc writes no number with a leading zero, but for that of the return place. */
const FIELD_PREFIX = "_00";

function replaceFields(code: string, variableFor: (id: string, type: string) => string): string {
  let [result, done] = ["", 0];
  for (const { 0: start, 1: state = "", 2: field = "", index } of code.matchAll(FIELD)) {
    if (index < done) continue;
    const end = closingBracket(code, index + start.length);
    const id = `${FIELD_PREFIX}${state}${field.padStart(5, "0")}`;
    result += code.slice(done, index) + variableFor(id, code.slice(index + start.length, end));
    done = end + 1;
  }
  return result + code.slice(done);
}
