// Planes for a wall that has no one line to follow, such as a fork or a chamber. Each takes off the top of what is left,
// along the direction that rescues most wall; the first that is found is the last to be built.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { rangeAlong } from '../../../geometry/plane'
import { seededRandom } from '../../../geometry/scalar'
import { distinctAxes, hemisphereSamples, ringAround, sampleSpacing } from '../../../geometry/sphere'
import { dot, scale, Z, type Vec3 } from '../../../geometry/vec3'
import type { Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { heightOver, type BuildPlane } from '../../../mesh/section'
import { overhangLimit } from '../../../fabrication/printing/overhang'
import type { Stance } from '../../../fabrication/multi-axis/stance'

const SAMPLES = 3000
const DIRECTIONS = 300
const LEVELS = 256
const MOST_PLANES = 8
/** Planes of distinct directions that are offered for one cut. */
const OFFERS = 6
/** A plane must rescue this share of the wall. */
const LEAST_GAIN = 0.004

/**
 * Offers planes to `cut`, which takes one or says no, until none is worth a block.
 * `directionAt` gives the build direction of a point that no new plane takes.
 */
export function peel(
  wall: Mesh,
  stance: Stance,
  { overhangAngle, maxPlanes }: { overhangAngle: number; maxPlanes: number },
  directionAt: (p: Vec3) => Vec3,
  cut: (plane: BuildPlane) => boolean,
): void {
  const limit = overhangLimit(overhangAngle)
  const hangs = (normal: Vec3, d: Vec3): number => Number(-dot(normal, d) > limit)
  const level = boxDiagonal(boundsOf(stance.mesh.positions)) / LEVELS
  let samples = surfaceSamples(wall, SAMPLES, seededRandom()).map(({ point, normal }) => ({
    point,
    normal,
    hanging: hangs(normal, directionAt(point)),
  }))

  /** The best level along a direction, clear of the bottom face. */
  function offerAlong(direction: Vec3): { direction: Vec3; offset: number; gain: number } {
    const floor = rangeAlong(stance.footprint, direction)[1] + level
    const gains = new Int32Array(LEVELS)
    for (const { point, normal, hanging } of samples) {
      const bin = Math.floor((dot(point, direction) - floor) / level)
      if (bin >= 0) gains[bin] += hanging - hangs(normal, direction)
    }
    const best = { direction, offset: floor, gain: 0 }
    for (let bin = LEVELS - 1, gain = 0; bin >= 0; bin--) {
      gain += gains[bin]
      if (gain > best.gain) Object.assign(best, { gain, offset: floor + bin * level })
    }
    return best
  }

  const byGain = (a: { gain: number }, b: { gain: number }): number => b.gain - a.gain
  const directions = [...hemisphereSamples(DIRECTIONS), ...ringAround(Z, Math.PI / 2, 36)]
  const spacing = sampleSpacing(DIRECTIONS)
  for (let count = 0; count < Math.min(maxPlanes, MOST_PLANES); count++) {
    const plane = distinctAxes(directions.map(offerAlong).sort(byGain), 2 * spacing, OFFERS)
      .map((offer) => {
        for (const tilt of [spacing / 2, spacing / 4]) {
          const near = ringAround(offer.direction, tilt, 6).filter(([, , z]) => z >= 0)
          offer = [offer, ...near.map(offerAlong)].sort(byGain)[0]
        }
        return offer
      })
      .filter(({ gain }) => gain > LEAST_GAIN * SAMPLES)
      .sort(byGain)
      .map(({ direction, offset }) => ({ point: scale(direction, offset), normal: direction }))
      .find(cut)
    if (!plane) return
    samples = samples.filter(({ point }) => heightOver(plane, point) < 0)
  }
}
