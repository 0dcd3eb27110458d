// Manifold's clean-up of slivers now and then flips an edge between two large faces, which takes a wedge out of a solid.
// The wedge can be too small for the verifier's samples to meet, but it shows in the volumes.
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { kernel, toMesh, toSolid, type Manifold, type Own } from '../../solid/manifold'

/** In cubic tolerances. Rounding accounts for a few. */
const SUSPECT_VOLUME = 100

/** A corner of each lump of `whole`, thicker than the tolerance, that none of its `sides` holds. */
export function lostInSplit(whole: Manifold, sides: Manifold[], tolerance: number, own: Own): Vec3[] {
  const missing = sides.reduce((sum, side) => sum - side.volume(), whole.volume())
  if (missing < SUSPECT_VOLUME * tolerance ** 3) return []
  const gaps = own(kernel.Manifold.difference([whole, ...sides.map((side) => own(toSolid(toMesh(side))))]))
  return gaps
    .decompose()
    .map(own)
    .filter((gap) => 2 * gap.volume() > tolerance * gap.surfaceArea())
    .map((gap) => vectorAt(toMesh(gap).positions, 0))
}
