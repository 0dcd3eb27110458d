// Cuts solids by planes, and remembers the seams.
import { Budget } from '../budget'
import type { Plane } from '../geometry/plane'
import { dot, negate, vectorAt } from '../geometry/vec3'
import { areParallel, isSamePlane } from '../mesh/flat-faces'
import { facetsOf } from '../mesh/measure'
import { cornersOf, flippedMesh, type Mesh } from '../mesh/mesh'
import { toMesh, toSolid, type Manifold, type Own } from './manifold'
import { gridOf } from '../spatial/plan-grid'

/** One connected body. The solid lives as long as the saw's scope. */
export interface Piece {
  solid: Manifold
  mesh: Mesh
}

/**
 * In tolerances. A plane on a flat face would leave a film on one side or the other, so each side is trimmed this
 * far back from it: some ten-thousandths of a millimetre.
 */
const SET_BACK = 0.004
/** In tolerances: a cut nearer than this to a flat face moves onto it. */
const SNAP = 2

export class Saw {
  /** Every plane on which two pieces may touch. */
  readonly seams: Plane[] = []

  constructor(
    readonly own: Own,
    readonly tolerance: number,
    /** Charged with the triangles of every solid that is made, as all work on a piece grows with those. */
    readonly budget = new Budget(Infinity),
  ) {}

  /** The solid's connected bodies, with their hollows, and without specks thinner than the tolerance can show. */
  bodiesOf(solid: Manifold): Piece[] {
    this.budget.spend(solid.numTri())
    const shells = solid.decompose().map(this.own)
    const real = shells.filter((shell) => Math.abs(shell.volume()) > 0.1 * this.tolerance * shell.surfaceArea())
    const hollows = real.filter((shell) => shell.volume() < 0).map(toMesh)
    return real
      .filter((shell) => shell.volume() > 0)
      .map((shell) => {
        const outside = toMesh(shell)
        const inner = hollows.filter((hollow) => gridOf(outside).contains(vectorAt(hollow.positions, 0)))
        const body = inner.reduce(
          (rest, hollow) => this.own(rest.subtract(this.own(toSolid(flippedMesh(hollow))))),
          shell,
        )
        return { solid: body, mesh: inner.length ? toMesh(body) : outside }
      })
  }

  cut({ solid, mesh }: Piece, plane: Plane): Piece[] {
    const { normal } = plane
    const [low, high] = this.kerfOf(mesh, plane)
    this.addSeam({ normal, offset: (low + high) / 2 })
    const sides = [solid.trimByPlane(normal, high), solid.trimByPlane(negate(normal), -low)]
    return sides.map(this.own).flatMap((side) => this.bodiesOf(side))
  }

  addSeam(seam: Plane): void {
    if (!this.seams.some((other) => isSamePlane(other, seam, SET_BACK * this.tolerance))) this.seams.push(seam)
  }

  /** The levels at which the two sides end. */
  private kerfOf(mesh: Mesh, { normal, offset }: Plane): [number, number] {
    const { normals, areas } = facetsOf(mesh)
    const back = SET_BACK * this.tolerance
    let [low, high, facing] = [Infinity, -Infinity, 0]
    areas.forEach((area, t) => {
      if (area < this.tolerance ** 2 || !areParallel(vectorAt(normals, t), normal)) return
      const levels = cornersOf(mesh, t).map((p) => dot(p, normal))
      if (levels.some((level) => Math.abs(level - offset) > SNAP * this.tolerance)) return
      low = Math.min(low, ...levels)
      high = Math.max(high, ...levels)
      facing += area * dot(vectorAt(normals, t), normal)
    })
    if (low > high) return [offset - back, offset + back]
    if (high - low < 2 * back) return [low - back, high + back]
    // A face that is not quite flat stays whole with its material.
    return facing > 0 ? [high + back, high + 3 * back] : [low - 3 * back, low - back]
  }
}
