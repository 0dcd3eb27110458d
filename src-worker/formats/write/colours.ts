// The colours of solids and colourings in exported files.
import { clamp } from '../../geometry/scalar'
import { PALETTE } from '../../result/palette'
import type { Colouring, LegendEntry, Role, Solid } from '../../result/result'

const BY_ROLE: Partial<Record<Role, string>> = {
  part: PALETTE.orange,
  void: PALETTE.grey,
  cavity: PALETTE.sky,
  core: PALETTE.green,
}
const IN_TURN = [PALETTE.pink, PALETTE.blue, PALETTE.yellow, PALETTE.red, PALETTE.sky, PALETTE.green, PALETTE.orange]
const RAMP = [PALETTE.blue, PALETTE.sky, PALETTE.green, PALETTE.yellow, PALETTE.orange, PALETTE.red]

export type ColouredSolid = Solid & { colour: string }

/** A solid's own colour may come from a project file, and goes into markup, so only #rrggbb is taken. */
export function withColours(solids: Solid[]): ColouredSolid[] {
  let turn = 0
  const colourOf = ({ colour = '', role }: Solid): string =>
    /^#[0-9a-f]{6}$/i.test(colour) ? colour : (BY_ROLE[role] ?? IN_TURN[turn++ % IN_TURN.length])
  return solids.map((solid) => ({ ...solid, colour: colourOf(solid) }))
}

/** The sRGB bytes of #rrggbb. */
export const channelsOf = (colour: string): number[] =>
  [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) || 0)

/** A colouring by value as classes of equal width; a triangle without a value (NaN) has no entry. */
export function classesOf(colouring: Colouring): { classes: Uint8Array; legend: LegendEntry[] } {
  if ('classes' in colouring) return colouring
  const [low, high] = colouring.range
  const width = (high - low) / RAMP.length
  const bound = (k: number): number => Number((low + k * width).toPrecision(3))
  return {
    classes: Uint8Array.from(colouring.values, (x) =>
      Number.isNaN(x) ? RAMP.length : clamp((x - low) / width || 0, 0, RAMP.length - 1),
    ),
    legend: RAMP.map((colour, k) => ({ colour, label: `${bound(k)} to ${bound(k + 1)} ${colouring.unit}` })),
  }
}

/** The sRGB bytes of each triangle. */
export function paintOf(colouring: Colouring): (t: number) => number[] {
  const { classes, legend } = classesOf(colouring)
  const paints = legend.map(({ colour }) => channelsOf(colour))
  return (t) => paints[classes[t]] ?? channelsOf(PALETTE.grey)
}
