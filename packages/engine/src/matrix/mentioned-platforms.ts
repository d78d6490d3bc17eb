// Which platforms a package mentions. It goes by the words alone, so a macro's argument or a comment counts too.
import type { Crate } from "../crates/workspace.ts";
import { distinctBy, remember } from "../memo.ts";
import { mentions } from "../names/spelling.ts";
import type { Platform } from "./exploration.ts";

/**
 * Each of the `others` that the package names, as in `windows` or `"aarch64"`. `cfg(not(unix))` names none, so of those
 * that only lack something which the package names, one of each kind is enough.
 */
export function mentionedPlatforms<Where extends Platform>(crate: Crate, base: Platform, others: Where[]): Where[] {
  const installed = others.filter(({ isCostly }) => !isCostly);
  if (installed.length === 0) return [];
  const { folder, files = [] } = crate.package;
  const texts = [`${folder}/Cargo.toml`, ...files].map((file) => crate.workspace.text(file) ?? "");
  const answers = new Map<string, boolean>();
  const has = (word: string): boolean => remember(answers, word, () => texts.some((text) => mentions(text, word)));
  const isMentioned = (atom: string): boolean => wordsFor(atom).some(has);
  const onlyIn = (one: Platform, other: Platform): string[] =>
    one.cfg.filter((atom) => !other.cfg.includes(atom) && isMentioned(atom));

  const named = installed.filter((each) => onlyIn(each, base).length > 0 || (each.target && has(each.target)));
  const kindOf = (platform: Where): string => onlyIn(base, platform).join();
  const unnamed = installed.filter((each) => kindOf(each) !== "" && !named.some((one) => kindOf(one) === kindOf(each)));
  return [...named, ...distinctBy(unnamed, kindOf)];
}

/** How a `cfg`, a manifest or a build script would speak of the atom. */
function wordsFor(atom: string): string[] {
  if (atom === "unix" || atom === "windows") return [atom, `CARGO_CFG_${atom.toUpperCase()}`];
  const [, key, value] = /^(target_\w+)="(.+)"$/.exec(atom) ?? [];
  if (!key || key === "target_feature") return [];
  // `"64"` and `"little"` mean nothing without their key.
  const isName = /^target_(?:os|arch|env|abi|vendor|family)$/.test(key);
  return isName ? [`"${value}"`, `\\"${value}\\"`] : [key, `CARGO_CFG_${key.toUpperCase()}`];
}
