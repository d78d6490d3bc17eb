// What the spelling of a name or a text suggests, where nothing better is known.

/** As a constant, a static, a variant or a type is written, and a variable is not. */
export function isCapitalised(name: string | undefined): boolean {
  return /^[A-Z]/.test(name ?? "");
}

/** As a constant or a static is written. */
export function isUpperCase(name: string | undefined): boolean {
  return /^[A-Z_\d]+$/.test(name ?? "");
}

/** `$crate` is none, since no caller supplies it. */
export function hasMetavariable(text: string): boolean {
  return /\$(?!crate\b)/.test(text);
}

/** As a whole word. */
export function mentions(written: string, name: string): boolean {
  // `é` can be written as one character or as two, and rustc takes both for the same.
  const text = /[\x80-\uffff]/.test(name) ? written.normalize() : written;
  for (let at = text.indexOf(name); at >= 0 && name !== ""; at = text.indexOf(name, at + 1))
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + name.length))) return true;
  return false;
}

export function wordsIn(text: string): string[] {
  return text.normalize().match(/[\w\x80-\uffff]+/g) ?? [];
}
