import { child, isBlockLike, type Node, type Range } from "@rust-unsafe-fix/parser";
import type { Placement } from "../edits.ts";
import type { Operation } from "../evidence.ts";
import { append } from "../memo.ts";
import { bodyOf, isStatementLike, startsBody, statementOf } from "../model/bodies.ts";
import { mayDeclare, mayGiveStatements } from "../model/macros.ts";
import { mentions } from "../model/names.ts";
import { at, type Site, spanOf, textOf } from "../model/workspace.ts";
import { anchorOf, copyWillDo, fullExpression, isScrutinisedPlace, type Known, ownerOf } from "./anchors.ts";
import { blocksDropTemporaries, contains, hasTemporaries, isDiscarded } from "./expressions.ts";
import type { VersionNeed } from "./rust-versions.ts";
import { hasNoDestructor, typeOf } from "./types.ts";

/** Something that has to be inside a block: an operation, or what an older compiler takes for one. */
export interface Need {
  site: Site;
  operation?: Operation;
  older?: VersionNeed;
}

/** One new block. `shapes` go from the best to the widest; it is empty where no block can stand. */
export interface Group {
  site: Site;
  needs: Need[];
  shapes: Shape[];
}

export type Shape = Omit<Placement, "absorbs">;

/** Where new blocks go, for needs that are all in one file. */
export function placeBlocks(needs: Need[]): Group[] {
  const known = knowledgeOf(needs);
  let anchored = needs.map((need): Anchored => ({ site: at(need.site, anchorOf(need.site, known)), needs: [need] }));
  for (let count = Infinity; anchored.length < count;) {
    count = anchored.length;
    anchored = shareWithinExpressions(anchored, known);
  }
  const groups = anchored.map(({ site, needs: own }) => ({ site, needs: own, shapes: shapesFor(site, known) }));
  return joinNeighbours(dropContained(groups));
}

type Anchored = Omit<Group, "shapes">;

function knowledgeOf(needs: Need[]): Known {
  const known: Known = { fixedPlaces: new Set(), pointers: new Set() };
  for (const { site, operation } of needs) {
    let { node } = site;
    while (node.kind === "parentheses" && node.children[0]) node = node.children[0];
    if (!operation || node.kind === "macroCall") continue;
    if (/^(?:raw-dereference|static-mut|extern-static)$/.test(operation.kind)) known.fixedPlaces.add(node);
    const isPointerMethod = /<impl \*(?:const|mut) /.test(operation.callee ?? "");
    const pointer =
      operation.kind === "raw-dereference"
        ? child(node, "value")
        : isPointerMethod
          ? child(node, "receiver")
          : undefined;
    if (pointer) known.pointers.add(pointer);
    if (isPointerMethod && /::(?:add|sub|offset)$/.test(operation.callee ?? "")) known.pointers.add(node);
  }
  return known;
}

function shareWithinExpressions(anchored: Anchored[], known: Known): Anchored[] {
  const byExpression = new Map<Node, Anchored[]>();
  for (const entry of anchored) append(byExpression, fullExpression(entry.site), entry);
  return [...byExpression.values()].map((entries) => {
    const { site } = entries[0] as Anchored;
    let { node } = site;
    for (const other of entries) while (node.parent && !covers(node, other.site.node)) node = node.parent;
    return { site: at(site, anchorOf(at(site, node), known)), needs: entries.flatMap((entry) => entry.needs) };
  });
}

function shapesFor(site: Site, known: Known): Shape[] {
  const { node } = site;
  const statement = statementOf(node);
  if (node.kind === "arm") return shapesFor(at(site, anchorOf(at(site, node.parent as Node), known)), known);
  if (startsBody(node) || !node.parent) return [];
  const widest = widestShapes(site, statement);
  if (node.kind === "let" || node.kind === "statement" || (node.kind === "tokens" && node === statement)) return widest;
  if (node.parent.kind === "let" && isScrutinisedPlace(site)) return [...shapesForBoundPlace(node, known), ...widest];

  const reordersDrops =
    blocksDropTemporaries(site) &&
    isDiscarded(node) &&
    hasTemporaries(site, known.pointers) &&
    !hasNoDestructor(typeOf(site));
  if (node.parent.kind === "statement") {
    // rustfmt would break the line, and leave the `;` dangling after the brace.
    const isTall = /\n|\/\*/.test(textOf(site)) || spanOf(site).endColumn + "unsafe {  };".length > 101;
    const isNoExpression =
      node.kind === "macroCall" && (mayDeclare(site) || (widest.length > 0 && mayGiveStatements(site)));
    return reordersDrops || isTall || isNoExpression || isBlockLike(node) ? widest : [expression(node), ...widest];
  }
  if (reordersDrops) return widest;
  const wider = isScrutinisedPlace(site) ? ownerOf(node) : fullExpression(site);
  const widerAnchor = anchorOf(at(site, wider), known);
  return [expression(node), ...(widerAnchor === node ? widest : shapesFor(at(site, widerAnchor), known))];
}

/** `let ref mut n = *p;` has to bind the place itself. */
function shapesForBoundPlace(place: Node, known: Known): Shape[] {
  const pattern = child(place.parent, "pattern");
  if (pattern?.kind === "restPattern") return [];
  const isMutable = contains(
    pattern,
    ({ qualifiers, children }) =>
      qualifiers.includes("ref") && (qualifiers.includes("mut") || !!children[0]?.qualifiers.includes("mut")),
  );
  const borrow: Shape = { ...expression(place), shape: isMutable ? "mutable-borrow" : "borrow" };
  // A reference to the whole claims more than a pattern that reads a part of it.
  const isWhole = !contains(pattern, ({ kind }) => kind === "restPattern");
  return copyWillDo(place, known) ? [expression(place), borrow] : isWhole ? [borrow] : [];
}

/** The whole statement. One that declares something takes the rest of its block along, to keep its scope. */
function widestShapes(site: Site, statement: Node): Shape[] {
  const value = statement.kind === "statement" ? statement.children[0] : undefined;
  const siblings = statement.parent?.children ?? [];
  if (statement.kind === "arm" || startsBody(statement) || statement.parent?.kind === "macroCall") return [];
  if (statement.role === "tail") return statement === site.node ? [] : [expression(statement)];
  const declares = value
    ? value.kind === "macroCall" && mayDeclare(at(site, value))
    : child(statement, "pattern")?.kind !== "restPattern";
  const nodes = declares ? siblings.slice(siblings.indexOf(statement)) : [statement];
  // An item is visible to the statements before it too, until it moves into a block.
  const earlier = declares ? textOf(site, { start: siblings[0]?.start ?? 0, end: statement.start }) : "";
  const isMissed = (node: Node): boolean =>
    startsBody(node) && earlier !== "" && (node.kind === "use" || mentions(earlier, node.name ?? "impl"));
  return nodes.some(isMissed) || (declares && statement.parent?.kind === "macroRule") ? [] : [statements(nodes)];
}

function expression(node: Node): Shape {
  let last = node;
  while (last.parent && last.parent.kind !== "let" && last.parent.end === node.end) last = last.parent;
  // `let Some(n) = unsafe { f() } else { … };` does not parse.
  const precedesElse = last.role === "value" && last.parent?.kind === "let" && child(last.parent, "alternative");
  return { start: node.start, end: node.end, shape: precedesElse ? "parenthesised" : "expression", nodes: [node] };
}

function statements(nodes: Node[]): Shape {
  const first = nodes[0] as Node;
  const start = nodes.length > 1 || first.kind === "let" ? (first.attributes[0]?.start ?? first.start) : first.start;
  return { start, end: (nodes.at(-1) as Node).end, shape: "statements", nodes };
}

function dropContained(groups: Group[]): Group[] {
  const extent = (group: Group): Range => group.shapes[0] ?? group.site.node;
  const latest = new Map<Node, Group>();
  return groups
    .sort((a, b) => extent(a).start - extent(b).start || extent(b).end - extent(a).end)
    .filter((group) => {
      const outer = latest.get(bodyOf(group.site.node));
      const isInside = outer !== undefined && outer.shapes.length > 0 && covers(extent(outer), extent(group));
      if (isInside) outer.needs.push(...group.needs);
      else latest.set(bodyOf(group.site.node), group);
      return !isInside;
    });
}

/** Statements that are each wrapped whole, and follow one another, share a block. */
function joinNeighbours(groups: Group[]): Group[] {
  const joined: Group[] = [];
  let run: Node[] = [];
  for (const group of groups) {
    const own = wholeStatements(group);
    const previous = joined.at(-1);
    const last = run.at(-1);
    const between =
      last && own[0]?.parent === last.parent && own[0] && textOf(group.site, { start: last.end, end: own[0].start });
    if (previous && typeof between === "string" && /^(?:\s|\/\/.*\n)*$/.test(between)) {
      run.push(...own);
      previous.needs.push(...group.needs);
      previous.shapes = [statements(run)];
    } else {
      run = own;
      joined.push(group);
    }
  }
  return joined;
}

function wholeStatements({ shapes: [best] }: Group): Node[] {
  const nodes = (best?.nodes ?? []).map((node) => (node.parent?.kind === "statement" ? node.parent : node));
  const isPlain = (node: Node): boolean => isStatementLike(node) && node.parent?.kind === "block";
  // A block whose only statement is `cfg`'d out would be unnecessary.
  return nodes.every(isPlain) && nodes[0]?.attributes.length === 0 ? nodes : [];
}

function covers(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
