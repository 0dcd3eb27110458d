// Text as it really comes: any byte-order mark, UTF-16, old code pages, any line ends, decimal commas.
import { InputError } from '../../errors'

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  // Without a mark, UTF-16 shows as ASCII with every other byte zero.
  const head = bytes.subarray(0, 16)
  const zeroAt = (parity: number): boolean =>
    head.length > 1 && head.every((byte, i) => (byte === 0) === (i % 2 === parity))
  return zeroAt(1) ? 'utf-16le' : zeroAt(0) ? 'utf-16be' : 'utf-8'
}

/** UTF-8 with a stray byte has more sound letters beyond ASCII than broken ones. An old code page has hardly any. */
function isMostlySound(text: string): boolean {
  let lead = 0
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x7f) lead += text[i] === '\ufffd' ? -1 : 1
  return lead > 0
}

/** Text that is not Unicode does not say which code page it is in. It is read as Windows-1252, and `isGuessed`. */
export function decoded(bytes: Uint8Array): { text: string; isGuessed: boolean } {
  const encoding = encodingOf(bytes)
  if (encoding !== 'utf-8') return { text: new TextDecoder(encoding).decode(bytes), isGuessed: false }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), isGuessed: false }
  } catch {
    const patched = new TextDecoder().decode(bytes)
    if (isMostlySound(patched)) return { text: patched, isGuessed: false }
    // Without `stream`, Node 20 takes a short cut that loses €, – and the curly quotes.
    const body = bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0)
    return { text: new TextDecoder('windows-1252').decode(body, { stream: true }), isGuessed: true }
  }
}

export const decodeText = (bytes: Uint8Array): string => decoded(bytes).text

/** Ends the text of a file whose code page was guessed. It is a space without width, which every reader passes over. */
export const GUESS_MARK = '\uFEFF'

/** A file as the value of a parameter, which must be a plain string. */
export function parameterText(bytes: Uint8Array): string {
  const { text, isGuessed } = decoded(bytes)
  return isGuessed ? text + GUESS_MARK : text
}

/** A warning if any of the names in a file may have come out garbled. `isGuessed` is asked only if it matters. */
export function garbledNames(names: string[], isGuessed: () => boolean, file: string): string[] {
  const lost = names.find((name) => name.includes('\uFFFD'))
  if (lost) return [`Some letters of names such as ${quoted(lost)} were lost: save ${file} as UTF-8.`]
  const foreign = names.find((name) => /[^\0-\x7f]/.test(name))
  if (!foreign || !isGuessed()) return []
  return [
    `The code page of ${file} cannot be identified, so names such as ${quoted(foreign)} were read as Windows-1252 (Western European). If they look wrong, save it as UTF-8.`,
  ]
}

/** A piece of the file that is safe to show in a one-line message. */
export const quoted = (text: string): string => quotedUpTo(40, text)

export const quotedUpTo = (most: number, text: string): string => `"${text.slice(0, most).replace(/\p{C}/gu, '?')}"`

/** Such as `the modifier "infill"`, or `a modifier` if it has no name. */
export const named = (noun: string, name: string): string =>
  name ? `the ${noun} ${quoted(name)}` : `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`

/** NaN for anything but a decimal number. */
export function parseNumber(word: string): number {
  const value = Number(word)
  if (!Number.isNaN(value)) return word === '' ? NaN : value
  // A decimal comma, a Fortran exponent, a typeset minus.
  return Number(word.replace(',', '.').replace(/d/i, 'e').replaceAll('\u2212', '-'))
}

const isLineEnd = (code: number): boolean => code === 10 || code === 13
const isBlank = (code: number): boolean => code <= 32 || code === 0xa0 || code === 0xfeff

/** Reads words one by one, without holding a list of them. */
export class Words {
  private at = 0

  /** With `comments`, a word that starts with # ends its line. */
  constructor(
    private readonly text: string,
    private readonly format: string,
    private readonly comments = false,
  ) {}

  /** The next word of this line, or '' at its end. */
  onLine(): string {
    const { text } = this
    let { at } = this
    while (at < text.length && isBlank(text.charCodeAt(at)) && !isLineEnd(text.charCodeAt(at))) at++
    const start = at
    while (at < text.length && !isBlank(text.charCodeAt(at)) && !(this.comments && text[at] === '#')) at++
    this.at = at
    if (at === start && text[at] === '#') this.restOfLine()
    return text.slice(start, at)
  }

  /** The next word on any line, or '' at the end of the file. */
  next(): string {
    for (;;) {
      const word = this.onLine()
      if (word || this.at >= this.text.length) return word
      this.at++
    }
  }

  restOfLine(): string {
    const start = this.at
    while (this.at < this.text.length && !isLineEnd(this.text.charCodeAt(this.at))) this.at++
    return this.text.slice(start, this.at).trim()
  }

  /** Up to `most` further numbers of this line; the rest of it is passed over. */
  numbersOnLine(most: number): number[] {
    const numbers: number[] = []
    for (let word; numbers.length < most && (word = this.onLine());) numbers.push(this.number(word))
    this.restOfLine()
    return numbers
  }

  number(word = this.next()): number {
    const value = parseNumber(word)
    if (Number.isFinite(value)) return value
    if (!word && this.at >= this.text.length) throw truncated(this.format)
    throw this.error(word ? `has ${quoted(word)} where a finite number should be` : 'lacks a number')
  }

  count(word = this.next()): number {
    const value = this.number(word)
    if (Number.isInteger(value) && value >= 0) return value
    throw this.error(`has ${quoted(word)} where a count should be`)
  }

  error(complaint: string): InputError {
    let line = 1
    for (let i = 0; i < this.at; i++) {
      if (this.text[i] === '\n' || (this.text[i] === '\r' && this.text[i + 1] !== '\n')) line++
    }
    return new InputError(`Line ${line} of the ${this.format} file ${complaint}.`)
  }
}

export const truncated = (format: string, detail = 'it ends before its data does'): InputError =>
  new InputError(`The ${format} file is truncated: ${detail}.`)
