// What the sources tell of the names of types. A dump spells a type at the crate's root without a path, just as it spells a type parameter or a primitive.

export interface TypeNames {
  /** Whether a type without a path may be a parameter, and so any type. */
  mayBeParameter(name: string): boolean;
  /** Whether the text has a word such as `u8` that the crate uses for something of its own. */
  hasOwnPrimitive(text: string): boolean;
  /** Whether each of the crate's types of that name derives `Copy`, and under no `cfg_attr`. */
  isAlwaysCopy(name: string): boolean;
}

export const PRIMITIVE = /[iu](?:8|16|32|64|128|size)|f32|f64|bool|char|str/;

export function typeNamesIn(sources: (() => string[]) | undefined): TypeNames {
  let parameters: Set<string> | undefined;
  let primitives: string[] | undefined;
  let derivesCopy: Map<string, boolean> | undefined;
  const declared = (): Set<string> => (parameters ??= new Set(sources?.().flatMap(parametersIn)));
  return {
    mayBeParameter: (name) => !sources || declared().has(name) || declared().has("$"),
    isAlwaysCopy: (name) => (derivesCopy ??= copyTypesIn(sources?.() ?? [])).get(name) === true,
    hasOwnPrimitive(text) {
      primitives ??= [
        ...(sources?.() ?? []).flatMap((source) => Array.from(source.matchAll(OWN_PRIMITIVE), ([, name = ""]) => name)),
        ...[...declared()].filter((name) => new RegExp(`^(?:${PRIMITIVE.source})$`).test(name)),
      ];
      return primitives.some((name) => text.includes(name));
    },
  };
}

const OWN_PRIMITIVE = new RegExp(`\\b(?:struct|enum|union)\\s+(${PRIMITIVE.source})\\b`, "g");
/** The `<` of a list of parameters that a body can use. */
const PARAMETERS_START = /\b(?:impl|(?:fn|trait)\s+[^\s<(]+)\s*</g;

function copyTypesIn(sources: string[]): Map<string, boolean> {
  const types = new Map<string, boolean>();
  for (const source of sources) {
    for (const { 1: name = "", index } of source.matchAll(/\b(?:struct|enum|union)\s+(\w+)/g)) {
      const before = source.slice(Math.max(0, index - 500), index).replace(/\/\/.*/g, "");
      types.set(name, types.get(name) !== false && DERIVES_COPY.test(before));
    }
  }
  return types;
}

const DERIVES_COPY = /#\[derive\([^)]*\bCopy\b[^;{}]*$/;

/** `$` stands for any that a macro's caller names. */
function parametersIn(source: string): string[] {
  return [...source.matchAll(PARAMETERS_START)].flatMap(({ 0: start, index }) => {
    const tokens = /\/\/.*|->|[$<>,(){};]|[\p{L}_][\p{L}\p{N}_]*/gu;
    tokens.lastIndex = index + start.length;
    const names: string[] = [];
    let [depth, isFirst] = [1, true];
    for (let token = tokens.exec(source)?.[0]; token && depth > 0; token = tokens.exec(source)?.[0]) {
      if (token.startsWith("//")) continue;
      if (isFirst) names.push(token.normalize());
      depth += Number("<({".includes(token)) - Number(">)}".includes(token));
      isFirst = depth === 1 && token === ",";
    }
    return names;
  });
}
