import type { Range } from "@rust-unsafe-fix/parser";

export function covers(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
