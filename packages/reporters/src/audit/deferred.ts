/**
 * Markup that the browser only reads past, until the page's script asks for it. All text in it is escaped, so it has no
 * `</script>` and no `<!--`.
 */
export function deferred(html: string, id?: string): string {
  return `<script type="text/html"${id ? ` id="${id}"` : ""}>${html}</script>`;
}

/** A part that is laid out when it is opened. */
export function foldable(attributes: string, heading: string, body: string, isOpen: boolean): string {
  return `<details ${attributes}${isOpen ? " open" : ""}><summary>${heading}</summary>${isOpen ? body : deferred(body)}</details>`;
}
