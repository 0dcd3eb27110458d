export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text)

/** Text for XML or HTML, in content or in a quoted attribute. What XML cannot hold becomes a space. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`)

/** Lower-case letters, digits and hyphens: a name that is safe on every file system. */
export const slug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80) || 'unnamed'

/** Nine digits give every float32 back exactly; fewer are written where they do too. */
export function shortNumber(x: number): string {
  const short = Number(x.toPrecision(7))
  return String(Math.fround(short) === x ? short : Number(x.toPrecision(9)))
}
