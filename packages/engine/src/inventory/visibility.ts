// Whether other crates can name an item. It goes by names, and where those leave a doubt the answer is yes.
import { child, isItem, isKind, type Node } from "@rust-unsafe-fix/parser";
import { at, type Crate, type Site, textOf, up } from "../crates/workspace.ts";
import { declarationsNamed, importsMentioning } from "../names/declarations.ts";
import { nameOfType } from "./owners.ts";

export function isPublic(item: Site): boolean {
  const { node, mount } = item;
  const around = itemAround(item);
  if (around?.node.kind === "trait") return isPublic(around);
  const implementsTrait = around?.node.kind === "impl" && child(around.node, "trait") !== undefined;
  if (!implementsTrait && !isMarkedPublic(node)) return false;
  if (!around || around.node.kind === "macroDefinition") return true;
  if (around.node.kind === "impl") return isTypePublic(around);
  if (around.node.kind !== "module") return false;
  return (
    isPublic(around) ||
    isExportedAgain(mount.crate, node.name, false) ||
    isExportedAgain(mount.crate, around.node.name, true)
  );
}

function itemAround(site: Site): Site | undefined {
  let around = up(site);
  while (around && (!isItem(around.node) || around.node.kind === "externBlock")) around = up(around);
  return around;
}

function isMarkedPublic({ qualifiers }: Node): boolean {
  return qualifiers.includes("pub") && !qualifiers.includes("restricted");
}

function isTypePublic(impl: Site): boolean {
  const type = child(impl.node, "type");
  const declared = type ? declarationsNamed(impl.mount.crate, nameOfType(textOf(at(impl, type)))) : [];
  const types = declared.filter(
    ({ node }) => isKind(node, ["struct", "enum", "union"]) && node.parent?.kind !== "block",
  );
  return declared.length === 0 || declared.some(({ node }) => node.kind === "typeAlias") || types.some(isPublic);
}

/** By `pub use name`, or with `asGlob` by `pub use name::*`. */
function isExportedAgain(crate: Crate, name: string | undefined, asGlob: boolean): boolean {
  return importsMentioning(crate, name ?? "").some(
    (site) => site.node.kind === "use" && isMarkedPublic(site.node) && (!asGlob || textOf(site).includes("*")),
  );
}
