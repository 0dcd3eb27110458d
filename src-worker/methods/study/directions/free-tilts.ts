// Every free tilt of a turned solid, from its profile alone (after Chen and McMains, 2007).
import { degrees } from '../../../geometry/scalar'
import type { Revolution } from '../../../design/pull/directions-schema'

export type ProfilePoint = [radius: number, height: number]

/**
 * `profile` is a simple polygon without repeated or collinear points, counter-clockwise with the radius to the right.
 * Lengths that differ by no more than `tolerance` count as equal.
 *
 * A tilted pull is free only if the axis itself is. It then stays free up to the least tilt of any edge that faces
 * the axis or ends in a hollow corner: a line tilted more can cross that edge's cone and a neighbour. Square to the
 * axis, every slice must be a disc, so no edge may face the axis.
 */
export function freeTiltsOf(profile: ProfilePoint[], tolerance: number): Pick<Revolution, 'tilts' | 'limitingEdge'> {
  const at = (i: number): ProfilePoint => profile[(i + profile.length) % profile.length]
  const stepAt = (i: number): ProfilePoint => [at(i + 1)[0] - at(i)[0], at(i + 1)[1] - at(i)[1]]
  const isHollow = (i: number): boolean => stepAt(i - 1)[0] * stepAt(i)[1] < stepAt(i - 1)[1] * stepAt(i)[0]
  let limit = 90
  let limitingEdge: number | null = null
  let facesAxis = false
  for (let i = 0; i < profile.length; i++) {
    const [across, up] = stepAt(i)
    if (Math.max(at(i)[0], at(i + 1)[0]) <= tolerance || Math.abs(up) <= tolerance) continue
    facesAxis ||= up < 0
    const tilt = Math.abs(across) <= tolerance ? 0 : degrees(Math.atan(Math.abs(across / up)))
    if ((up < 0 || isHollow(i) || isHollow(i + 1)) && tilt < limit) [limit, limitingEdge] = [tilt, i]
  }
  const axial = opensAlongAxis(profile, tolerance)
  const tilts: [number, number][] = axial ? [[0, limit]] : []
  if (!facesAxis && !(axial && limit === 90)) tilts.push([90, 90])
  return { tilts, limitingEdge: axial ? limitingEdge : null }
}

/** Whether the radius only grows from its least to its greatest, and then only shrinks. */
function opensAlongAxis(profile: ProfilePoint[], tolerance: number): boolean {
  const radii = profile.map(([radius]) => radius)
  const first = radii.indexOf(radii.reduce((a, b) => Math.min(a, b)))
  const fromLeast = [...radii.slice(first), ...radii.slice(0, first + 1)]
  const peak = fromLeast.indexOf(radii.reduce((a, b) => Math.max(a, b)))
  const grows = (run: number[]): boolean => {
    let most = 0
    return run.every((radius) => radius >= (most = Math.max(most, radius)) - tolerance)
  }
  return grows(fromLeast.slice(0, peak + 1)) && grows(fromLeast.slice(peak).reverse())
}
