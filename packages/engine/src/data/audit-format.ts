// Reads a JSON audit back, also one that an earlier release wrote.
import type { Audit } from "./audit.ts";

/** Its message finishes the sentence "The audit is refused: …". */
export class AuditError extends Error {
  override name = "AuditError";
}

export function parseAudit(text: string): Audit {
  const parsed = parseJson(text);
  const { version, files, packages, findings } = fieldsOf(parsed);
  if (typeof version === "number" && version > 1)
    throw new AuditError(`it has the newer version ${version}, and this release reads 1; update rust-unsafe-fix`);
  if (findings !== undefined) throw new AuditError(`it is a report; ${REMEDY}`);
  if (version !== 1 || !isListOf(files, isFile) || !isListOf(packages, ({ name }) => isText(name)))
    throw new AuditError(`it is damaged or no audit; ${REMEDY}`);
  return parsed as Audit;
}

const REMEDY = "`audit --format json` writes one";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new AuditError(`it is ${text.trim() === "" ? "empty" : "not JSON, or cut off"}; ${REMEDY}`);
  }
}

type Fields = Record<string, unknown>;

function isFile({ file, package: owner, blocks, items = [], expanded = [], functions = [] }: Fields): boolean {
  const hasOperations = (place: Fields): boolean => isPlace(place) && Array.isArray(place.operations);
  const isFunction = (each: Fields): boolean => isText(each.owner) && isCode(each.code) && Array.isArray(each.blocks);
  return (
    [file, owner].every(isText) &&
    isListOf(blocks, hasOperations) &&
    isListOf(items, hasOperations) &&
    isListOf(expanded, isPlace) &&
    isListOf(functions, isFunction)
  );
}

function isPlace({ line, id, owner, code }: Fields): boolean {
  return typeof line === "number" && (id === undefined || (isText(id) && isText(owner) && isCode(code)));
}

function isCode(code: unknown): boolean {
  return isText(fieldsOf(code).text) && typeof fieldsOf(code).line === "number";
}

function isText(value: unknown): boolean {
  return typeof value === "string";
}

function isListOf(value: unknown, isRight: (fields: Fields) => boolean): boolean {
  return Array.isArray(value) && value.every((each) => isRight(fieldsOf(each)));
}

function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}
