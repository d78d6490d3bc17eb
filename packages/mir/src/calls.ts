// What is known of a call by the name of its function. The dump spells paths in full, so `std::` is the real one.
import { calleeOf, type Instruction } from "./body.ts";
import { PRIMITIVE } from "./type-names.ts";

/** A method that takes `&type`, and those that it may call in turn. */
export interface Method {
  type: string;
  names: string[];
}

/** A comparison of two values of one type, a `clone`, `to_string` or `deref`, or an inherent method. */
export function methodOf(call: Instruction): Method | undefined {
  const callee = calleeOf(call) ?? "";
  const [, own, other = own, method = ""] = TRAIT_METHOD.exec(callee) ?? [];
  if (own !== undefined) return own === other ? { type: own, names: CALLED_BY[method] ?? [method] } : undefined;
  const [, type, name = ""] = INHERENT_METHOD.exec(callee) ?? [];
  return type === undefined ? undefined : { type, names: [name] };
}

/** It uses only the values behind its references, and writes to nothing that the program can name. */
export function runsOnlyStandardCode(call: Instruction): boolean {
  const callee = calleeOf(call) ?? "";
  const [, own, other = "", method] = TRAIT_METHOD.exec(callee) ?? [];
  const types = own === undefined ? FORMATS_VALUE.exec(callee)?.[1] : `${own}, ${other}`;
  if (types === undefined) return FORMATS.test(callee) || TESTS_VARIANT.test(callee) || READS_POINTER.test(callee);
  // `<Vec<u8> as Deref>::deref` gives an address back.
  return method !== "deref" && isStandardType(types);
}

/** It takes a reference to a value, and formats that sooner or later. */
export function formatsValue(call: Instruction): boolean {
  return FORMATS_VALUE.test(calleeOf(call) ?? "");
}

/** It builds or prints the result of `format_args!`. */
export function takesArguments(call: Instruction): boolean {
  return FORMATS.test(calleeOf(call) ?? "") || WRITES.test(calleeOf(call) ?? "");
}

/** Numbers, text, pointers, and the standard library's plain containers of them. */
export function isStandardType(type: string): boolean {
  return /^(?:[\s\d&*,;()[\]<>]|'_)*$/.test(type.replace(STANDARD_TYPE, ""));
}

/** `drop`, for `std::mem::drop::<u8>`. */
export function lastSegmentOf(path: string): string {
  const shorter = path.replaceAll("->", "").replace(/(?:::)?<[^<>]*>/g, "");
  return shorter === path ? (path.split("::").at(-1) ?? "") : lastSegmentOf(shorter);
}

const STD = "(?:std|core|alloc)";
const STANDARD_TYPE = new RegExp(
  `(?<![\\w:])(?:${PRIMITIVE.source}|mut|const|${STD}::(?:option::Option|cmp::Ordering|ptr::NonNull|string::String|vec::Vec))(?![\\w:])`,
  "g",
);

/** The two types, and the method. */
const TRAIT_METHOD = new RegExp(
  `^<(.*) as ${STD}::(?:cmp::(?:PartialEq|PartialOrd|Ord)(?:<(.*)>)?|clone::Clone|string::ToString|ops::Deref)>::(eq|ne|lt|le|gt|ge|cmp|partial_cmp|clone|to_string|deref)$`,
);
/** What such a method calls if its type leaves it as the trait has it. */
const CALLED_BY: Record<string, string[] | undefined> = {
  ne: ["ne", "eq"],
  lt: ["lt", "partial_cmp"],
  le: ["le", "partial_cmp"],
  gt: ["gt", "partial_cmp"],
  ge: ["ge", "partial_cmp"],
  to_string: ["to_string", "fmt"],
};
const INHERENT_METHOD = /^([\w:]+)::(\w+)$/;
/** What these return points to the pointee, and not to the `NonNull`. */
const READS_POINTER = new RegExp(`^${STD}::ptr::NonNull::<.*>::as_(?:ref|mut)(?:::<'_>)?$`);
const TESTS_VARIANT = new RegExp(`^${STD}::(?:option::Option|result::Result)::<.*>::is_(?:some|none|ok|err)$`);
const FORMATS_VALUE = new RegExp(
  `^${STD}::(?:fmt::(?:rt::)?Argument(?:V1)?::(?:<'_>::)?new_\\w+|panicking::assert_failed)::<(.*)>$`,
);
const FORMATS = new RegExp(
  `^${STD}::(?:fmt::(?:rt::<impl ${STD}::fmt::)?Arguments(?:::)?(?:<'_>)?>?::new\\w*(?:::<.*>)?|fmt::format|io::_e?print|(?:rt|panicking)::panic_fmt)$`,
);
/** These run the writer's code while they hold the borrow. */
const WRITES = new RegExp(`^(?:${STD}::fmt::Formatter::<'_>|<.* as ${STD}::(?:fmt|io)::Write>)::write_fmt$`);
