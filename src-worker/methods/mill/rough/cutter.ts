/** A flat end mill in its holder. Lengths are in mm from the tip, feeds in mm/min. */
export interface Cutter {
  number: number
  name: string
  diameter: number
  fluteLength: number
  depthOfCut: number
  shankDiameter: number
  /** From the tip to the holder's face. */
  stickout: number
  holderDiameter: number
  /** From the holder's face to the spindle's. Given with `spindleDiameter`, or not at all. */
  holderLength?: number
  spindleDiameter?: number
  rpm: number
  feed: number
  rampFeed: number
}

/** A cylinder about the cutter's axis, from `height` above the tip upwards without end. */
export interface Collar {
  radius: number
  height: number
}

/** What is wider than all below it, enlarged by the clearance. Anything else follows where the flutes have cut. */
export function collarsOf(cutter: Cutter, clearance: number): Collar[] {
  const { diameter, shankDiameter, fluteLength, holderDiameter, stickout } = cutter
  const { holderLength = 0, spindleDiameter = 0 } = cutter
  const collars: Collar[] = []
  let widest = diameter
  for (const [width, height] of [
    [shankDiameter, fluteLength],
    [holderDiameter, stickout],
    [spindleDiameter, stickout + holderLength],
  ]) {
    if (width <= widest + 1e-6) continue
    widest = width
    // A tiny cutter would have no length left under the full clearance.
    collars.push({ radius: width / 2 + clearance, height: Math.max(height - clearance, height / 2) })
  }
  return collars
}

/** Proportional to the bending energy under a load at the tip. */
function complianceOf({ diameter, fluteLength, shankDiameter, stickout }: Cutter): number {
  return fluteLength ** 3 / diameter ** 4 + (stickout ** 3 - fluteLength ** 3) / shankDiameter ** 4
}

/** The order of use: widest first, and of equal widths the stiffest. */
export const inOrderOfUse = (cutters: Cutter[]): Cutter[] =>
  cutters.toSorted((a, b) => b.diameter - a.diameter || complianceOf(a) - complianceOf(b) || a.number - b.number)
