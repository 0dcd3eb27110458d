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

export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes)
  if (encoding !== 'utf-8') return new TextDecoder(encoding).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    const patched = new TextDecoder().decode(bytes)
    if (isMostlySound(patched)) return patched
    // Without `stream`, Node 20 takes a short cut that loses €, – and the curly quotes.
    const body = bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0)
    return new TextDecoder('windows-1252').decode(body, { stream: true })
  }
}

/** A piece of the file that is safe to show in a one-line message. */
export const quoted = (text: string): string => `"${text.slice(0, 40).replace(/\p{C}/gu, '?')}"`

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
