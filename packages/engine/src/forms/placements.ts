// The placements of one new block, from the one that a person would type to the one that is surest to be neutral.
import { child, isBlockLike, type Node, type Range } from "@rust-unsafe-fix/parser";
import { at, type Site, spanOf, textOf } from "../crates/workspace.ts";
import type { Placement } from "../data/edits.ts";
import { distinctBy } from "../memo.ts";
import { startsBody, statementOf } from "../names/bodies.ts";
import { mayGiveStatements } from "../names/macros.ts";
import { mentions } from "../names/spelling.ts";
import { exceedsLine } from "../style/line-width.ts";
import { detailOfStatement, punctuationAfter } from "../style/surroundings.ts";
import {
  contentFor,
  fullExpression,
  isComparedPlace,
  type Known,
  mayEndTemporaries,
  ownerOf,
  wouldEndStatement,
} from "./contents.ts";
import { contains } from "./expressions.ts";
import { mayDeclare, readerInBody, readerOf } from "./macro-input.ts";
import { mayConfuseItems } from "./proof-reach.ts";
import { copyOfScrutinee, isScrutinisedPlace, readsWholeValue } from "./scrutinees.ts";
import { hasTemporaries, mayReorderDrops } from "./temporaries.ts";

/** For a block around the site. Empty where no block can stand. */
export function placementsFor(site: Site, known: Known): Placement[] {
  return withWayOutOfMacro(site, ownPlacements(site, known), known);
}

/** For one block around statements that follow one another. */
export function placementsForStatements(site: Site, run: Node[], known: Known): Placement[] {
  const first = at(site, run[0] as Node);
  return withWayOutOfMacro(first, statementPlacements(site, run, known), known);
}

/** The same, for a run whose variables no later statement mentions. Only a proof tells that they may end with it. */
export function placementsForClosedRun(site: Site, run: Node[], known: Known): Placement[] {
  const first = at(site, run[0] as Node);
  const endsVariables = run.some(({ kind }) => kind === "let") && run.at(-1) !== first.node.parent?.children.at(-1);
  const needsProof = readerOf(first)?.why ?? (endsVariables ? "it would end a variable early" : undefined);
  return !needsProof || run.every((node) => known.canProve(at(site, node))) ? [{ ...statements(run), needsProof }] : [];
}

/** Inside a macro that may read its input every placement needs a proof, and a block around the call is the last resort. */
function withWayOutOfMacro(site: Site, placements: Placement[], known: Known): Placement[] {
  if (!readerOf(site)) return placements;
  const call = readerInBody(site);
  const outside = call ? placementsFor(at(site, contentFor(call, known)), known) : [];
  const marked = [...placements, ...outside].map((placement) => ({
    ...placement,
    needsProof: readerOf(at(site, placement.nodes[0] as Node))?.why ?? placement.needsProof,
  }));
  return distinctBy(marked, ({ start, end, shape }) => `${start} ${end} ${shape}`);
}

function ownPlacements(site: Site, known: Known): Placement[] {
  const { node } = site;
  const statement = statementOf(node);
  if (node.kind === "arm") return ownPlacements(at(site, contentFor(at(site, node.parent as Node), known)), known);
  if (startsBody(node) || !node.parent) return [];
  const widest = widestPlacements(site, statement, known);
  if (node.kind === "let" || node.kind === "statement" || (node.kind === "tokens" && node === statement)) return widest;
  if (node.parent.kind === "let" && isScrutinisedPlace(site))
    return [...placementsForBoundPlace(site, known), ...widest];

  const own = provable(site, expressionPlacements(site, known), known);
  if (node.parent.kind === "statement") {
    // rustfmt would break the line, and leave the `;` dangling after the brace.
    const isTall = /\n|\/\*/.test(textOf(site)) || node.parent.attributes.length > 0 || isTooLong(site, known);
    const isNoExpression = node.kind === "macroCall" && widest.length > 0 && mayGiveStatements(site);
    const wantsInside = widest[0]?.nodes.length === 1 && known.style.has("semicolon", site, detailOfStatement(node));
    return isTall || wantsInside || isNoExpression || isBlockLike(node) ? widest : [...own, ...widest];
  }
  const wider = isScrutinisedPlace(site) ? ownerOf(node) : fullExpression(site);
  // If a temporary has to outlive this block, it has to outlive any other that syntax is not sure of.
  const outer = own[0]?.mayEndTemporaries && !readerOf(site) ? { ...known, canProve: () => false } : known;
  const widerContent = contentFor(at(site, wider), outer);
  return [...own, ...(widerContent === node ? widest : ownPlacements(at(site, widerContent), known))];
}

/** Whether the line would be too long with a block in it. */
function isTooLong(site: Site, { style }: Known): boolean {
  const width = spanOf(site).endColumn - 1 + "unsafe {  }".length + punctuationAfter(site).length;
  return exceedsLine(width, style, site);
}

function endsLine(site: Site): boolean {
  const start = site.node.end + punctuationAfter(site).length;
  return /^\r?\n/.test(textOf(site, { start, end: start + 2 }));
}

function provable(site: Site, placements: Placement[], known: Known): Placement[] {
  return placements.filter(({ needsProof }) => !needsProof || known.canProve(site));
}

/** A `?` has a temporary of its own. If a proof minds where that ends, `unsafe { f() }?` is better than a wider block. */
function expressionPlacements(site: Site, known: Known): Placement[] {
  const operand = site.node.kind === "try" ? site.node.children.slice(0, 1) : [];
  return [site.node, ...operand].map((node) => expression(at(site, node), known));
}

function expression(site: Site, known: Known): Placement {
  const { node } = site;
  const placement: Placement = {
    start: node.start,
    end: node.end,
    shape: precedesElse(node) || wouldEndStatement(node) ? "parenthesised" : "expression",
    nodes: [node],
    absorbs: [],
    breaksLine: endsLine(site) && isTooLong(site, known),
  };
  if (isComparedPlace(site)) placement.needsProof = "the comparison would get a copy";
  if (isScrutinisedPlace(site)) {
    placement.readsWhole = readsWholeValue(site);
    if (copyOfScrutinee(site, known) !== "neutral") placement.needsProof = "the patterns would get a copy";
  }
  if (mayEndTemporaries(site, known) || mayReorderDrops(site, site, known.pointers))
    return Object.assign(placement, { needsProof: "it may end a temporary early", mayEndTemporaries: true });
  if (node.parent?.kind === "statement" && node.kind === "macroCall" && mayDeclare(site))
    placement.needsProof = DECLARES;
  return placement;
}

const DECLARES = "the macro may declare something";

/** `let Some(n) = unsafe { f() } else { … };` does not parse. */
function precedesElse(node: Node): boolean {
  let last = node;
  while (last.parent && last.parent.kind !== "let" && last.parent.end === node.end) last = last.parent;
  return last.role === "value" && last.parent?.kind === "let" && child(last.parent, "alternative") !== undefined;
}

/** `let ref mut n = *p;` has to bind the place itself. */
function placementsForBoundPlace(place: Site, known: Known): Placement[] {
  const pattern = child(place.node.parent, "pattern");
  const copy = expression(place, known);
  const isMutable = contains(
    pattern,
    ({ qualifiers, children }) =>
      qualifiers.includes("ref") && (qualifiers.includes("mut") || !!children[0]?.qualifiers.includes("mut")),
  );
  // The pattern reads through the borrow after the block, which may have ended the temporary that owns the place.
  const mayDangle = hasTemporaries(place, ({ node }) => known.pointers.has(node));
  const borrow: Placement = {
    ...copy,
    shape: isMutable ? "mutable-borrow" : "borrow",
    needsProof: mayDangle ? "it may end a temporary early" : undefined,
    mayEndTemporaries: mayDangle,
    bindingMode: bindingModeOf(place),
  };
  const copies = copyOfScrutinee(place, known) === "harmful" ? [] : [copy];
  // A reference to the whole claims more than a pattern that reads a part of it.
  return provable(place, [...copies, ...(copy.readsWhole ? [borrow] : [])], known);
}

/** The `ref ` or `ref mut ` before the one name that the `let` binds. With a type, that would have to change too. */
function bindingModeOf(place: Site): Range | undefined {
  const owner = place.node.parent;
  const pattern = child(owner, "pattern");
  if (!pattern || child(owner, "type") || child(owner, "alternative")) return undefined;
  const mode = /^ref\s+(?:mut\s+)?(?=[\w#]+$)/.exec(textOf(place, pattern));
  return mode ? { start: pattern.start, end: pattern.start + mode[0].length } : undefined;
}

function widestPlacements(site: Site, statement: Node, known: Known): Placement[] {
  if (statement.kind === "arm" || startsBody(statement) || statement.parent?.kind === "macroCall") return [];
  if (statement.role !== "tail") return statementPlacements(site, [statement], known);
  return statement === site.node ? [] : provable(site, [expression(at(site, statement), known)], known);
}

/** Whole statements. One that declares something takes the rest of its block along, to keep its scope. */
function statementPlacements(site: Site, run: Node[], known: Known): Placement[] {
  const first = at(site, run[0] as Node);
  const siblings = first.node.parent?.children ?? [];
  const declaring = run.filter((statement) => declares(at(site, statement)));
  if (declaring.length === 0) return [statements(run)];
  const rest = siblings.slice(siblings.indexOf(first.node));
  const isOnlyByMacros = declaring.every(({ kind }) => kind === "statement");
  const mayStandAlone =
    isOnlyByMacros && !mayConfuseItems(first) && declaring.every((node) => known.canProve(at(site, node)));
  const isInMacroBody = first.node.parent?.kind === "macroRule";
  const alone =
    mayStandAlone && (isInMacroBody || rest.length > run.length) ? [{ ...statements(run), needsProof: DECLARES }] : [];
  // An item is visible to the statements before it too, until it moves into a block.
  const earlier = textOf(site, { start: siblings[0]?.start ?? 0, end: first.node.start });
  const isMissed = (node: Node): boolean =>
    startsBody(node) && earlier !== "" && (node.kind === "use" || mentions(earlier, node.name ?? "impl"));
  return isInMacroBody || rest.some(isMissed) ? alone : [...alone, statements(rest)];
}

function declares(statement: Site): boolean {
  const { kind, role } = statement.node;
  if (role === "tail") return false;
  return kind === "statement" ? isDeclaringMacro(statement) : child(statement.node, "pattern")?.kind !== "restPattern";
}

export function isDeclaringMacro(statement: Site): boolean {
  const { kind, children } = statement.node;
  return kind === "statement" && children[0]?.kind === "macroCall" && mayDeclare(at(statement, children[0]));
}

function statements(nodes: Node[]): Placement {
  const first = nodes[0] as Node;
  const start = nodes.length > 1 || first.kind === "let" ? (first.attributes[0]?.start ?? first.start) : first.start;
  return { start, end: (nodes.at(-1) as Node).end, shape: "statements", nodes, absorbs: [] };
}
