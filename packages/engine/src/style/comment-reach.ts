// A SAFETY comment often speaks for more than the statement under it.
import { lastAtMost, type Node } from "@rust-unsafe-fix/parser";
import { type Site, sourceOf, textOf } from "../crates/workspace.ts";
import { statementOf } from "../names/bodies.ts";
import { safetyComments } from "../safety/safety-comments.ts";
import { isDocumented } from "./surroundings.ts";

/**
 * For code with no SAFETY comment of its own: what stands under the comment that speaks for it. That is an earlier
 * statement of its paragraph, or the arm whose body it is in.
 */
export function documentedStartOf(site: Site): Node | undefined {
  if (sourceOf(site).comments.length === 0 || safetyComments(sourceOf(site), site.node).length > 0) return undefined;
  const statement = statementOf(site.node);
  const owner = statement.parent?.kind === "block" ? statement.parent.parent : undefined;
  const candidates = [...earlierInParagraph(site, statement), ...(owner?.kind === "arm" ? [owner] : [])];
  return candidates.find((each) => isDocumented(site, each));
}

/** The nearest first. A blank line or any comment ends a paragraph. */
function earlierInParagraph(site: Site, statement: Node): Node[] {
  const siblings = statement.parent?.kind === "block" ? statement.parent.children : [];
  const earlier: Node[] = [];
  for (let index = lastAtMost(siblings, statement.start, ({ start }) => start); index > 0; index--) {
    const [previous, next] = [siblings[index - 1] as Node, siblings[index] as Node];
    const between = textOf(site, { start: previous.end, end: next.start });
    if (!ONE_LINE_BREAK.test(between) || earlier.length === MAX_EARLIER) break;
    earlier.push(previous);
  }
  return earlier;
}

const ONE_LINE_BREAK = /^[ \t]*\r?\n[ \t]*$/;
const MAX_EARLIER = 4;
