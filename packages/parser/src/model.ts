/** UTF-16 offsets into the text as given, byte-order mark and carriage returns included. */
export interface Range {
  start: number;
  end: number;
}

/** Counted from 1, in code points, as rustc does. A byte-order mark takes no column. */
export interface Position {
  line: number;
  column: number;
}

export interface SourceFile {
  text: string;
  lineStarts: number[];
  root: Node;
  /** Every `unsafe { … }`, also in macro arguments and macro bodies. These lists are in source order. */
  readonly unsafeBlocks: Node[];
  /** Where they stand, which takes no parsing to tell. It also has any in a macro's matcher or an attribute. */
  unsafeRanges: Range[];
  comments: Range[];
  /** String literals that span lines: their indentation is part of their value. */
  multilineStrings: Range[];
}

/** A node's range leaves out its outer attributes. */
export interface Node extends Range {
  kind: NodeKind;
  /** What the node is to its parent. */
  role: Role | undefined;
  parent: Node | undefined;
  /** The insides of a file, item list, function body, table or macro are parsed when this is first read. */
  children: Node[];
  attributes: readonly Attribute[];
  qualifiers: readonly Qualifier[];
  /** The name of an item, field or method, the sign of an operator, or the fragment specifier of a metavariable. */
  name: string | undefined;
  /** Of a path or a macro call. A leading `::` is `""`, and `<T as Trait>` is `"<>"`. */
  segments: readonly string[] | undefined;
}

export interface Attribute extends Range {
  style: "outer" | "inner";
  meta: Meta;
}

/** `name`, `name = "value"` or `name(list…)`. */
export interface Meta extends Range {
  name: string;
  value?: string;
  list?: Meta[];
}

export type Qualifier =
  | "unsafe"
  | "safe"
  | "mut"
  | "ref"
  | "raw"
  | "pub"
  /** `pub(crate)` and the like; comes with `pub`. */
  | "restricted"
  /** A statement that ends in `;`, or `mod name;`. */
  | "semicolon"
  /** An unsafe block that contains or touches a `$(…)*` repetition, so its parse is one of several. */
  | "repeated";

export type Role =
  | "alias"
  | "alternative"
  | "argument"
  | "body"
  | "callee"
  | "condition"
  | "consequence"
  | "element"
  | "generics"
  | "guard"
  | "left"
  | "length"
  | "member"
  | "parameter"
  | "path"
  | "pattern"
  | "receiver"
  | "returnType"
  | "right"
  | "tail"
  | "trait"
  | "type"
  | "value";

/** More kinds may be split off from `other`, `pattern` and `type` in a later release. */
export type NodeKind =
  // Items
  | "file"
  | "module"
  | "function"
  | "const"
  | "static"
  | "struct"
  | "union"
  | "enum"
  | "variant"
  | "fieldDeclaration"
  | "trait"
  | "impl"
  | "typeAlias"
  | "externBlock"
  | "externCrate"
  | "use"
  | "useList"
  | "useAlias"
  | "useGlob"
  | "parameter"
  | "selfParameter"
  | "genericParameter"
  // Macros
  | "macroDefinition"
  | "macroRule"
  | "macroMatcher"
  | "macroCall"
  /** One arm of `cfg_if!` or `cfg_select!`, with its whole condition as a `cfg` attribute. */
  | "branch"
  /** Text that is not Rust on its own. Its children are the paths, macro calls and blocks found in it. */
  | "tokens"
  // Statements and expressions
  | "let"
  | "statement"
  | "block"
  | "unsafeBlock"
  | "asyncBlock"
  | "constBlock"
  | "path"
  | "literal"
  | "call"
  | "methodCall"
  | "field"
  | "index"
  | "unary"
  | "borrow"
  | "binary"
  | "cast"
  | "range"
  | "assignment"
  | "compoundAssignment"
  | "try"
  | "await"
  | "parentheses"
  | "tuple"
  | "array"
  | "structLiteral"
  | "fieldValue"
  | "structBase"
  | "closure"
  | "if"
  | "letCondition"
  | "letChain"
  | "match"
  | "arm"
  | "while"
  | "for"
  | "loop"
  | "jump"
  | "label"
  // Patterns and types
  | "pattern"
  | "bindingPattern"
  | "structPattern"
  | "tupleStructPattern"
  | "restPattern"
  | "type"
  | "referenceType"
  | "pointerType"
  | "arrayType"
  | "functionType"
  | "typeArguments"
  | "other";
