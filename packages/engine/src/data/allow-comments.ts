// The comment beside an `#[allow]` that this tool writes. The texts are in `reasons.ts`.
import { compareVersions } from "../versions.ts";
import { type ReasonInfo, REASONS } from "./reasons.ts";

/** What the rewriter needs to know of them. */
export const ALLOW_COMMENTS = {
  /** For a new block that one of the compiles finds unnecessary. */
  notAlwaysNeeded: REASONS.configuration.comments.notAlways,
  /** One reason for the `allow` that several blocks share. */
  forAll(reasons: string[]): string {
    const isAlike = new Set(reasons.map((reason) => reason.replace(/\d+/g, ""))).size === 1;
    const numbersIn = (reason: string): string => reason.replace(/\D+/g, ".");
    // Of several Rust versions, the latest.
    const last = reasons.toSorted((a, b) => compareVersions(numbersIn(a), numbersIn(b))).at(-1);
    return isAlike && last ? last : REASONS.configuration.comments.mixed;
  },
  /** Whether some release wrote this comment, given with its slashes. */
  isOwn: (comment: string): boolean => OWN_COMMENT.test(comment),
} as const;

export function fillIn(template: string, value: string): string {
  return template.replace(/<version>|<text>/, () => value);
}

const TEMPLATES = Object.values<ReasonInfo>(REASONS).flatMap(({ comments = {} }) => Object.values(comments));
const OWN_COMMENT = new RegExp(`^/[/*] (?:${TEMPLATES.map(patternOf).join("|")})(?: \\*/)?$`);

function patternOf(template: string): string {
  const literal = template.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return literal.replace("<version>", "[\\d.]+").replace("<text>", ".*");
}
