// Where the hull or a cut meets the part at a tangent, the waste runs out to nothing. The beam burns such an edge away.
import { seededRandom } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import { along, vectorAt } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { areaOf, facetsOf } from '../../mesh/measure'
import { cornersOf, flippedMesh, joinedMeshes, meshOf, subMesh, triangleCount, vertexCount, type Mesh } from '../../mesh/mesh' // prettier-ignore
import { surfaceSamples } from '../../mesh/samples'
import { nextHalfEdge, twinsOf } from '../../mesh/topology'
import type { Piece } from '../../mill/common/saw'
import { toMesh, toSolid, type Manifold } from '../../solid/manifold'
import { gridOf } from '../../visibility/plan-grid'
import { TOUCH, type Workshop } from './workshop'

/** A share of the part's area, well under what the verifier allows. */
const MOST_FEATHERS = 0.004
const SAMPLES_PER_PART = 6000
/** In tolerances: an edge is cut back to where it is THINNEST thick, by a cutter that reaches DEPTH under its face. */
const THINNEST = 0.92
const DEPTH = 1.3

export class Feathers {
  private readonly partArea: number
  private grownPart?: Manifold

  constructor(private readonly shop: Workshop) {
    this.partArea = areaOf(shop.part)
  }

  /** The piece, or what is left of it without its feather edges if it has many. */
  blunted(piece: Piece): Piece[] {
    if (this.shareOn(piece.mesh) <= MOST_FEATHERS) return [piece]
    const { part, tolerance, own, saw } = this.shop
    this.grownPart ??= own(toSolid(insetMesh(part, -THINNEST * tolerance)))
    const skin = toMesh(own(piece.solid.intersect(this.grownPart)))
    const { normals } = facetsOf(skin)
    // The piece's own faces that have the part close behind them.
    const thin: number[] = []
    for (let t = 0; t < triangleCount(skin); t++) {
      const at = (lift: number) => along(meanOf(cornersOf(skin, t)), vectorAt(normals, t), lift * tolerance)
      if (
        gridOf(part).contains(at(-DEPTH)) &&
        !gridOf(part).contains(at(TOUCH)) &&
        !gridOf(piece.mesh).contains(at(TOUCH / 10))
      )
        thin.push(t)
    }
    if (thin.length === 0) return [piece]
    const cutter = slabUnder(subMesh(skin, thin), TOUCH * tolerance, DEPTH * tolerance)
    return saw.bodiesOf(own(piece.solid.subtract(own(toSolid(cutter)))))
  }

  private shareOn(mesh: Mesh): number {
    const share = areaOf(mesh) / this.partArea
    const samples = surfaceSamples(mesh, SAMPLES_PER_PART * Math.min(share, 5), seededRandom(3))
    const thin = samples.filter(
      ({ point, normal }) => !gridOf(mesh).contains(along(point, normal, -this.shop.tolerance)),
    )
    return (share * thin.length) / Math.max(1, samples.length)
  }
}

/** An open surface made solid, from `above` in front of it to `below` behind. */
function slabUnder(patch: Mesh, above: number, below: number): Mesh {
  const { positions, triangles } = joinedMeshes([insetMesh(patch, -above), flippedMesh(insetMesh(patch, below))])
  const sides: number[] = []
  twinsOf(patch).forEach((twin, h) => {
    if (twin >= 0) return
    const [a, b] = [patch.triangles[h], patch.triangles[nextHalfEdge(h)]]
    const [c, d] = [a + vertexCount(patch), b + vertexCount(patch)]
    sides.push(b, a, c, b, c, d)
  })
  return meshOf(positions, [...triangles, ...sides])
}
