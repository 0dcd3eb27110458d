// The painting that PrusaSlicer and its descendants keep on a 3MF's triangles: which extruder prints each.
import { PALETTE } from '../../result/palette'
import { NO_COLOUR, type Colour } from './model'

const { orange, blue, green, red, yellow, pink, sky } = PALETTE
const EXTRUDERS = [orange, blue, green, red, yellow, pink, sky].map((colour) => parseInt(colour.slice(1), 16))

/**
 * The colour of the extruder that has most of a triangle. The code is a tree in hexadecimal digits, read from the end.
 * A digit's low two bits count the split sides; if none is split, its high two are the extruder, and 3 adds the next digit.
 */
export function slicerPaint(code = ''): Colour {
  const shares = new Map<number, number>()
  let at = code.length
  const next = (): number => parseInt(code[--at], 16) || 0
  for (const waiting = [1]; waiting.length && at > 0;) {
    const [share, digit] = [waiting.pop()!, next()]
    const children = (digit & 3) + 1
    if (children > 1) waiting.push(...new Array<number>(children).fill(share / children))
    else {
      const extruder = digit >> 2 === 3 ? 3 + next() : digit >> 2
      shares.set(extruder, (shares.get(extruder) ?? 0) + share)
    }
  }
  const [extruder] = [...shares].reduce((most, each) => (each[1] > most[1] ? each : most), [0, 0])
  if (extruder === 0) return NO_COLOUR
  // Each further round of the palette is darker.
  const round = Math.floor((extruder - 1) / EXTRUDERS.length)
  return (EXTRUDERS[(extruder - 1) % EXTRUDERS.length] >> round) & (0x010101 * (0xff >> round))
}
