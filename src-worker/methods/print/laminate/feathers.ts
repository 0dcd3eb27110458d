// Where the hull or a cut meets the part at a tangent, the waste runs out to nothing. The beam burns such an edge away.
import { seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, dot, lerp, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { insetMesh } from '../../../mesh/inset'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, flippedMesh, joinedMeshes, meshOf, subMesh, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh' // prettier-ignore
import { surfaceSamples, type SurfaceSample } from '../../../mesh/samples'
import { altitudeOf } from '../../../mesh/stitch'
import { nextHalfEdge, twinsOf } from '../../../mesh/topology'
import { toMesh, toSolid, type Manifold } from '../../../solid/manifold'
import type { Piece } from '../../../solid/saw'
import { gridOf } from '../../../spatial/plan-grid'
import { OBLIQUE, TOUCH, type Workshop } from './workshop'

/** Shares of the part's area: what is left alone, and about what the verifier allows. */
const [MOST_FEATHERS, UNSOUND] = [0.004, 0.007]
const SAMPLES_PER_PART = 6000
const FILM_TRIANGLES = 60_000
/** In tolerances: an edge is cut back to where it is THINNEST thick, by a cutter that reaches DEPTH under its face. */
const THINNEST = 0.98
const DEPTH = 1.3

export class Feathers {
  /** Those that have been cut off. They may lie on another gap, and so cannot just vanish as an edge does. */
  readonly films: Mesh[] = []
  private readonly partArea: number
  private grownPart?: Manifold

  /** A later `attempt` cuts a little less far back, as the grown part may cross itself in an unlucky place. */
  constructor(
    private readonly shop: Workshop,
    private readonly attempt: number,
  ) {
    this.partArea = areaOf(shop.part)
  }

  /** The piece, or what is left of it without its feather edges if it has many. It should still pass the part along `exit`. */
  blunted(piece: Piece, exit?: Vec3): Piece[] {
    const cutBack = (one: Piece, thinFaces: (one: Piece) => Mesh, offcuts?: Mesh[]): Piece[] => {
      const patch = this.shareOn(one.mesh) > MOST_FEATHERS && thinFaces(one)
      if (!patch || triangleCount(patch) === 0) return [one]
      const { tolerance, own, saw } = this.shop
      // Tidying up after so thin a cutter, the kernel may move a long face or leave a spike. Another depth then serves as well.
      let best = { rest: [one], edge: undefined as Manifold | undefined, flaws: Infinity }
      for (const depth of [DEPTH, 1.4 * DEPTH, 0.85 * DEPTH]) {
        const cutter = slabUnder(patch, TOUCH * depth * tolerance, depth * tolerance)
        const [edge, bulk] = own(toSolid(one.mesh))
          .split(own(toSolid(cutter)))
          .map(own)
        const rest = saw.bodiesOf(bulk)
        const isLocked = exit && !rest.every(({ mesh }) => this.shop.clearsPart(mesh, exit))
        const flaws = Math.max(0, this.bulkLost(one.mesh, rest) - 1) + (isLocked ? 0.5 : 0)
        if (flaws < best.flaws) best = { rest, edge, flaws }
        if (flaws === 0) break
      }
      // A flawed cut is risked only where the piece could not pass as it is; the verifier has the last word.
      if (best.flaws > 0 && !this.isUnsound(one)) return [one]
      if (best.edge && best.edge.volume() > 0) offcuts?.push(toMesh(best.edge))
      return best.rest
    }
    const first = cutBack(piece, (one) => this.facesNearPart(one))
    return first.flatMap((rest) => cutBack(rest, (one) => this.facesOfFilms(one), this.films))
  }

  isUnsound({ mesh }: Piece): boolean {
    return this.shareOn(mesh) > UNSOUND
  }

  /** Exactly those stretches of the piece's faces that have the part close behind them. */
  private facesNearPart({ solid, mesh }: Piece): Mesh {
    const { part, tolerance, own } = this.shop
    this.grownPart ??= own(toSolid(insetMesh(part, (0.06 * this.attempt - THINNEST) * tolerance)))
    return facesWhere(toMesh(own(solid.intersect(this.grownPart))), (corners, normal) => {
      const at = (lift: number): Vec3 => along(meanOf(corners), normal, lift * tolerance)
      return (
        gridOf(part).contains(at(-DEPTH)) && !gridOf(part).contains(at(TOUCH)) && !gridOf(mesh).contains(at(TOUCH / 10))
      )
    })
  }

  /** One side of each broad film, such as lies between the hull and a cut, in small triangles that are thin all over. */
  private facesOfFilms({ solid, mesh }: Piece): Mesh {
    const { tolerance, own } = this.shop
    const fine = toMesh(own(solid.refineToLength(Math.sqrt((2.3 * solid.surfaceArea()) / FILM_TRIANGLES))))
    return facesWhere(fine, (corners, normal) => {
      const centre = meanOf(corners)
      const isThin = (p: Vec3): boolean => !gridOf(mesh).contains(along(lerp(p, centre, 0.2), normal, -tolerance))
      return dot(normal, OBLIQUE) > 0 && altitudeOf(corners) > tolerance && [centre, ...corners].every(isThin)
    })
  }

  private samplesOn(mesh: Mesh): SurfaceSample[] {
    return surfaceSamples(mesh, SAMPLES_PER_PART * Math.min(areaOf(mesh) / this.partArea, 5), seededRandom(3))
  }

  private holds(mesh: Mesh, { point, normal }: SurfaceSample, depth: number): boolean {
    return gridOf(mesh).contains(along(point, normal, -depth * this.shop.tolerance))
  }

  private shareOn(mesh: Mesh): number {
    const samples = this.samplesOn(mesh)
    const thin = samples.filter((sample) => !this.holds(mesh, sample, 1))
    return ((areaOf(mesh) / this.partArea) * thin.length) / Math.max(1, samples.length)
  }

  /** The samples at which the surface has moved although the piece is thick there. */
  private bulkLost(before: Mesh, after: Piece[]): number {
    const isLost = (sample: SurfaceSample): boolean =>
      [1, 2, 4].every((depth) => this.holds(before, sample, depth)) &&
      !after.some(({ mesh }) => this.holds(mesh, sample, 1))
    return this.samplesOn(before).filter(isLost).length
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

function facesWhere(mesh: Mesh, isChosen: (corners: Vec3[], normal: Vec3) => boolean): Mesh {
  const { normals, areas } = facetsOf(mesh)
  return subMesh(
    mesh,
    [...areas.keys()].filter((t) => isChosen(cornersOf(mesh, t), vectorAt(normals, t))),
  )
}
