// Programs in the words that LinuxCNC and GRBL share, and one with tool changes, which GRBL lacks.
import { boxSize, type Box } from '../../../geometry/box'
import type { Operation } from './plan'
import { feedOf } from './toolpath'

export interface Heading {
  partName: string
  stock: Box
  allowance: number
}

const decimal = (value: number): string => String(Number(value.toFixed(3)))

/**
 * Brackets would end the comment, and GRBL obeys ! ? ~ and bytes above 127 even inside one. LinuxCNC runs comments
 * that start with a keyword such as MSG or PROBEOPEN, so ours start with a label. GRBL's lines hold 80 characters.
 */
function comment(label: string, text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '')
  return `(${`${label}: ${plain.replace(/[^\w.+/-]+/g, ' ').trim()}`.slice(0, 70)})`
}

function opening({ partName, stock, allowance }: Heading, minutes: number): string[] {
  return [
    comment('Roughing', partName),
    comment('Stock', `${boxSize(stock).map(decimal).join(' x ')} mm`),
    comment('Zero', 'middle of the top of the stock'),
    comment('Allowance', `${decimal(allowance)} mm`),
    comment('Time', `about ${minutes.toFixed(1)} min`),
    'G17 G21 G40 G54 G80 G90 G94',
  ]
}

const toolComments = ({ cutter }: Operation): string[] => [
  comment(`Tool ${cutter.number}`, cutter.name),
  comment('Flat end mill', `${decimal(cutter.diameter)} mm wide and ${decimal(cutter.stickout)} mm out of the holder`),
]

function body({ cutter, moves }: Operation): string[] {
  // Up before across, as the tool may be anywhere. The dwell lets the spindle come up to speed.
  const said: Record<string, string> = { Z: decimal(moves[0].to[2]) }
  const lines = [`G0 Z${said.Z}`, `M3 S${Math.round(cutter.rpm)}`, 'G4 P2']
  function word(letter: string, value: number): string {
    const text = decimal(value)
    return said[letter] === text ? '' : ` ${letter}${(said[letter] = text)}`
  }
  for (const { kind, to } of moves) {
    const place = word('X', to[0]) + word('Y', to[1]) + word('Z', to[2])
    if (place) lines.push(kind === 'rapid' ? `G0${place}` : `G1${place}${word('F', feedOf(kind, cutter, 0))}`)
  }
  return [...lines, 'M5']
}

const program = (lines: string[]): string => `${lines.join('\n')}\nM2\n`

/** For either controller, with the tool loaded and zeroed by hand. G61 stops LinuxCNC from rounding corners. */
export const singleProgram = (operation: Operation, heading: Heading): string =>
  program([...opening(heading, operation.minutes), 'G61', ...toolComments(operation), ...body(operation)])

/** For LinuxCNC, which may round corners by `blend` mm. */
export const wholeProgram = (operations: Operation[], heading: Heading, minutes: number, blend: number): string =>
  program([
    ...opening(heading, minutes),
    `G64 P${blend.toFixed(4)} Q0`,
    ...operations.flatMap((operation) => {
      const { number } = operation.cutter
      return [...toolComments(operation), `T${number} M6`, `G43 H${number}`, ...body(operation)]
    }),
  ])
