// Colours of surfaces. All stay apart under the common kinds of colour blindness.
import { channelsOf, clamp, PALETTE, type Colouring } from '../../src-worker/api'

export const NEUTRAL = '#b9c2cd'

/** Viridis: its lightness rises steadily, so it reads in grey too. */
export const RAMP = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725']

/** The classes of the live draft display, in the order that its shader expects. */
export const DRAFT_LEGEND = [
  { label: 'Cavity side', colour: PALETTE.sky },
  { label: 'Core side', colour: PALETTE.green },
  { label: 'Too little draft', colour: PALETTE.yellow },
  { label: 'Undercut', colour: PALETTE.red },
]

/** A piece's colour, greyed, so that the part stands out from the mold. */
export function steel(colour: string): string {
  const grey = channelsOf(NEUTRAL)
  const mixed = channelsOf(colour).map((channel, k) => Math.round(0.56 * channel + 0.44 * grey[k]))
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`
}

const RAMP_CHANNELS = RAMP.map(channelsOf)

function rampAt(share: number): number[] {
  const at = clamp(share, 0, 1) * (RAMP.length - 1)
  const low = Math.min(Math.floor(at), RAMP.length - 2)
  return RAMP_CHANNELS[low].map((channel, k) => channel + (at - low) * (RAMP_CHANNELS[low + 1][k] - channel))
}

/** As many shades as a byte can show. */
const SHADES = Array.from({ length: 256 }, (_, i) => rampAt(i / 255))

/** A value that is not a number gets a shade that does not exist. */
function shadesOf(values: ArrayLike<number>, [low, high]: [number, number]): Uint16Array {
  const shades = new Uint16Array(values.length)
  for (let t = 0; t < shades.length; t++)
    shades[t] = Number.isNaN(values[t])
      ? SHADES.length
      : Math.round(255 * clamp((values[t] - low) / (high - low) || 0, 0, 1))
  return shades
}

/** sRGB bytes, three per triangle. */
export function triangleColours(colouring: Colouring): Uint8Array {
  const colours = new Uint8Array(colouring.mesh.triangles.length)
  const none = channelsOf(NEUTRAL)
  const paints = 'classes' in colouring ? colouring.legend.map(({ colour }) => channelsOf(colour)) : SHADES
  const indices = 'classes' in colouring ? colouring.classes : shadesOf(colouring.values, colouring.range)
  for (let t = 0; t < indices.length; t++) {
    const paint = paints[indices[t]] ?? none
    for (let k = 0; k < 3; k++) colours[3 * t + k] = paint[k]
  }
  return colours
}
