// The final program chooses the features of a dependency. So `other::Span` may have a destructor that it lacks here, and
// what is `()` or `u32` here may be an alias of a guard. This writes in the drops that such values would get, and the
// comparison treats them as it does any other.
import { type Body, calleeOf, COPY, type Instruction, subjectOf } from "./body.ts";
import { lastSegmentOf } from "./calls.ts";
import { HOLE, isIndirect, type Local, type Operand, typeOfPlace } from "./places.ts";
import { PRIMITIVE, type TypeNames } from "./type-names.ts";
import { isDefinition, mentionsOf, type Usage, usageOf } from "./usage.ts";

/** Makes what changes a body in place. `functionsNamed` gives the crate's own, as `createAddressTracer` takes them. */
export function createDropSupposer(
  dependencies: string[],
  functionsNamed: (name: string) => (Body | undefined)[],
  typeNames: TypeNames,
): (body: Body) => void {
  if (dependencies.length === 0) return () => {};
  const namesDependency = new RegExp(`(?<![\\w:])(?:${dependencies.join("|")})::`);
  /** The crate's own count, since the dump does not show their fields. */
  const namesOtherType = (type: string): boolean =>
    namedTypesIn(type).some((path) => namesDependency.test(path) || !typeNames.isAlwaysCopy(lastSegmentOf(path)));
  const mayVaryIn = createJudge(namesDependency, namesOtherType, functionsNamed);
  return (body) => {
    const usage = usageOf(body);
    const mayVary = mayVaryIn(usage);
    const leftovers = [...usage.mentions]
      .filter(([, mentions]) => !mentions.some(({ kind }) => kind === "drop"))
      .map(([local]) => local)
      // Other results are used or discarded where they are made, with braces as without.
      .filter((local) => !usage.isTemporary(local) || usage.borrowed.has(local) || namesOtherType(local.type))
      .filter((local) => !body.fixed.includes(local) && !isReference(local.type))
      .map((local) => ({ local, ...lifeOf(usage, local) }))
      .filter(({ local, ends }) => ends.length > 0 && mayVary(local));
    for (const { local, starts, ends } of leftovers) {
      const supposed: Local = { ...local, id: `${local.id}?`, type: `${local.type} `, isSupposed: true };
      for (const start of starts) insertAfter(start, "assign", `${HOLE} = supposed`, supposed);
      for (const end of ends) insertAfter(end, "drop", `drop(${HOLE})`, supposed);
    }
  };
}

/**
 * Where the local gets its value, and where it ends with that still in it. A type with a destructor is not `Copy`, so any
 * read of the whole would move it.
 */
function lifeOf(usage: Usage, local: Local): { starts: Instruction[]; ends: Instruction[] } {
  const { definitions, uses } = mentionsOf(usage, local);
  // Before 1.69 a struct is filled field by field, after a `Deinit`.
  const starts = [...definitions, ...uses.flatMap(({ instruction }) => (isDeinit(instruction) ? instruction : []))];
  const moves = new Set(uses.filter(({ operand }) => readsWhole(operand)).map(({ instruction }) => instruction));
  const ends: Instruction[] = [];
  const reached = new Set(starts.flatMap(({ next }) => next));
  for (const step of reached) {
    if (step.kind === "storage-dead" && subjectOf(step) === local) ends.push(step);
    else if (!moves.has(step)) for (const next of step.next) reached.add(next);
  }
  return { starts, ends };
}

function isDeinit({ text, operands }: Instruction): boolean {
  return text === `Deinit(${HOLE})` && operands[0]?.place.steps.length === 0;
}

function readsWhole({ use, place }: Operand): boolean {
  return use === "read" && place.steps.length === 0;
}

function insertAfter(step: Instruction, kind: Instruction["kind"], text: string, local: Local): void {
  const operands: Operand[] = [{ place: { local, steps: [] }, use: "write", isMove: false }];
  if (step.next.length === 1)
    step.next = [{ kind, text, operands, next: step.next, cleanup: undefined, span: step.span }];
}

/** Makes what tells, for the locals of a body, whether a dependency may have a say in their type. */
function createJudge(
  namesDependency: RegExp,
  namesOtherType: (type: string) => boolean,
  functionsNamed: (name: string) => (Body | undefined)[],
): (usage: Usage) => (local: Local) => boolean {
  /** Nobody takes or stores a `()` but through an alias. */
  const isOpen = (type: string | undefined): boolean => type === undefined || type === "()" || namesOtherType(type);
  const results = new Map<string, boolean>();

  const resultMayVary = (callee: string): boolean => {
    if (namesDependency.test(callee) || callee.endsWith("Default>::default")) return true;
    if (STANDARD_CALLEE.test(callee)) return false;
    const name = lastSegmentOf(callee);
    if (!results.has(name)) {
      results.set(name, false);
      const bodies = functionsNamed(name);
      const returns = (body: Body | undefined): boolean => !body || judge(usageOf(body))(body.fixed[0] as Local);
      results.set(name, bodies.length === 0 || bodies.some(returns));
    }
    return results.get(name) === true;
  };

  const judge = (usage: Usage): ((local: Local) => boolean) => {
    const answers = new Map<Local, boolean>();
    const comesFromOutside = (step: Instruction): boolean => {
      const handed = step.operands.filter((operand) => !isDefinition(step, operand) && !isIndirect(operand.place));
      const handsOn = (): boolean =>
        handed.some((operand) =>
          readsWhole(operand)
            ? mayVary(operand.place.local)
            : operand.use === "read" && isOpen(typeOfPlace(operand.place)),
        );
      if (step.kind === "call") return resultMayVary(calleeOf(step) ?? HOLE) || handsOn();
      return namesDependency.test(step.text) || ((step.text === COPY || AGGREGATE.test(step.text)) && handsOn());
    };
    const mayVary = (local: Local): boolean => {
      if (answers.has(local) || isReference(local.type)) return answers.get(local) === true;
      answers.set(local, false);
      const { definitions } = mentionsOf(usage, local);
      // What can be copied out from behind a pointer is `Copy` in every build.
      const isCopied = definitions.some(
        ({ text, operands: [, from] }) => text === COPY && from && isIndirect(from.place),
      );
      const isParameter = definitions.length === 0;
      const byType = isParameter ? isOpen(local.type) : namesOtherType(local.type);
      answers.set(local, !isCopied && (byType || definitions.some(comesFromOutside)));
      return answers.get(local) === true;
    };
    return mayVary;
  };
  return judge;
}

function isReference(type: string): boolean {
  return type.startsWith("&") || type === "!";
}

/** The paths of those types that it holds which are not the standard library's. */
function namedTypesIn(type: string): string[] {
  return HOLDS_NOTHING.test(type) ? [] : (type.replace(SETTLED, "").match(/[\p{L}_][\p{L}\p{N}_:]*/gu) ?? []);
}

const STD = "(?:std|core|alloc)::";
const STANDARD_CALLEE = new RegExp(`^(?:<.* as )?${STD}`);
const AGGREGATE = new RegExp(`^${HOLE} = (?:[([{]|${STD})`);
/** A pointer, a function, or a type of the standard library that borrows. */
const HOLDS_NOTHING = new RegExp(`^(?:[&*]|(?:for<.*?> )?(?:unsafe )?(?:extern ".*?" )?fn\\(|${STD}[\\w:]+<'_)`);
/** Also a type parameter, which is dropped in the dump unless it is `Copy`, and a closure, which holds what it is given. */
const SETTLED = new RegExp(
  `(?:&(?:mut )?|\\*(?:const|mut) |${STD}(?:ptr::NonNull|marker::PhantomData)<)[\\w:]*|${STD}[\\w:]+|\\b(?:${PRIMITIVE.source}|[A-Z])\\b|'_|\\{closure@[^}]*\\}`,
  "g",
);
