// What `[workspace.metadata.unsafe-fix]` and `[package.metadata.unsafe-fix]` may hold.
import type { Workspace } from "@rust-unsafe-fix/cargo";
import { BLOCK_STYLES, type BlockStyle, type Reason } from "@rust-unsafe-fix/engine";
import { closest } from "fastest-levenshtein";
import { UnsafeFixError } from "../error.ts";
import { type Options, TARGET_GROUPS } from "../options.ts";
import { REASON_NAMES, RULE_NAMES } from "./conflicts.ts";

const TOGGLES = [
  "ignore-undocumented-tests",
  "silence-held",
  "keep-comments",
  "trust-unsafe-fn",
  "ignore-rust-version",
  "ignore-dependency-versions",
  "build-std",
  "all-features",
  "no-default-features",
  "release",
  "workspace",
  ...TARGET_GROUPS,
] as const;
const LISTS = ["targets", "toolchains", "ignore", "features", "exclude"] as const;

export type Table = Partial<
  Record<(typeof TOGGLES)[number], boolean> &
    Record<(typeof LISTS)[number], string[]> &
    Pick<Options, "rules" | "baseline" | "matrix" | "engine" | "profile"> & {
      "feature-sets": string[][];
      "block-style": BlockStyle;
      "fail-on": Reason[];
    }
>;

/** The workspace's table, and those of the selected packages. */
export interface Tables {
  shared: Table;
  members: { name: string; folder: string; table: Table }[];
}

export function tablesOf({ metadata, packages }: Workspace): Tables {
  return {
    shared: readTable(metadata, "[workspace.metadata.unsafe-fix]"),
    members: packages
      .filter(({ selected }) => selected)
      .map(({ name, folder, metadata: own }) => ({
        name,
        folder,
        table: readTable(own, `[package.metadata.unsafe-fix] of \`${name}\``),
      })),
  };
}

/** `where` names the table in an error. */
function readTable(metadata: unknown, where: string): Table {
  const table =
    typeof metadata === "object" && metadata !== null ? (metadata as Record<string, unknown>)["unsafe-fix"] : undefined;
  if (table === undefined) return {};
  if (typeof table !== "object" || table === null || Array.isArray(table))
    throw new UnsafeFixError(`${where} must be a table`);
  for (const [key, value] of Object.entries(table as Record<string, unknown>)) {
    const shape = SHAPES.get(key);
    if (!shape)
      throw new UnsafeFixError(
        `unknown key \`${key}\` in ${where}; did you mean \`${SYNONYMS.get(key) ?? closest(key, [...SHAPES.keys()])}\`?`,
      );
    if (!shape.fits(value)) throw new UnsafeFixError(`\`${key}\` in ${where} must be ${shape.words}`);
  }
  const { rules, "fail-on": reasons } = table as Table;
  refuseUnknown("rule", rules, RULE_NAMES, where);
  refuseUnknown("reason", reasons, REASON_NAMES, where);
  return table;
}

interface Shape {
  words: string;
  fits(value: unknown): boolean;
}

const TEXT: Shape = { words: "a string", fits: (value) => typeof value === "string" && value !== "" };
const TOGGLE: Shape = { words: "true or false", fits: (value) => typeof value === "boolean" };
const LIST = listOf(TEXT, "strings");

const SHAPES = new Map<string, Shape>([
  ...TOGGLES.map((key) => [key, TOGGLE] as const),
  ...[...LISTS, "rules", "fail-on"].map((key) => [key, LIST] as const),
  ["feature-sets", listOf(LIST, "lists of strings")],
  ["baseline", TEXT],
  ["profile", TEXT],
  ["block-style", oneOf(BLOCK_STYLES)],
  ["matrix", oneOf(["auto", "off"])],
  ["engine", oneOf(["compiler", "syntax"])],
]);

/** Words that people try, and that no spelling distance leads from. */
const SYNONYMS = new Map([
  ["skip", "ignore"],
  ["style", "block-style"],
]);

function listOf(element: Shape, words: string): Shape {
  return {
    words: `a list of ${words}`,
    fits: (value) => Array.isArray(value) && value.every((each) => element.fits(each)),
  };
}

function oneOf(choices: readonly string[]): Shape {
  return { words: `one of ${choices.join(", ")}`, fits: (value) => choices.some((choice) => choice === value) };
}

function refuseUnknown(what: string, names: string[] | undefined, known: string[], where: string): void {
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown)
    throw new UnsafeFixError(
      `unknown ${what} \`${unknown}\` in ${where}; did you mean \`${closest(unknown, known)}\`?`,
    );
}
