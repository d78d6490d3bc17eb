// Finds the code that a form has added, in the new text.
import type { Form } from "@rust-unsafe-fix/engine";
import { lastAtMost, lineStartsOf } from "@rust-unsafe-fix/parser";
import type { Rendered } from "./render.ts";

/** Where the new code of each form starts. One whose landmark is not found gets the first offset that comes from it. */
export function newOffsetsOf(forms: Form[], draft: Rendered): number[] {
  const found = new Map<RegExp | undefined, Map<number, number>>();
  for (const landmark of new Set(forms.flatMap((form) => form.landmark ?? []))) {
    const lastFirst = Array.from(draft.text.matchAll(landmark), ({ index }) => index).reverse();
    found.set(landmark, new Map(lastFirst.map((index) => [draft.back(index), index])));
  }
  return forms.map(({ landmark, start }) => found.get(landmark)?.get(start) ?? firstOffsetFrom(start, draft));
}

function firstOffsetFrom(offset: number, draft: Rendered): number {
  let [low, high] = [0, draft.text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (draft.back(middle) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One note for each thing that the edits leave to the user. */
export function notesOnTodos(drafts: Map<string, Rendered>): string[] {
  const lines = new Map<string, string[]>();
  for (const [file, draft] of [...drafts].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const forms = draft.made.flatMap(({ form }) => (form.todo ? form : [])).sort((a, b) => a.start - b.start);
    const lineStarts = forms.length > 0 ? lineStartsOf(draft.text) : [];
    for (const [index, offset] of newOffsetsOf(forms, draft).entries()) {
      const todo = forms[index]?.todo as string;
      if (!lines.has(todo)) lines.set(todo, []);
      lines.get(todo)?.push(`${file}:${lastAtMost(lineStarts, offset, Number) + 1}`);
    }
  }
  return [...lines].map(([todo, places]) => `${todo}, at these lines of the edited files: ${places.join(", ")}`);
}
