// Ties the part's mesh to the faces, edges and vertices of its CAD file. All is in the result's frame.
import { boxHolds, grownBox } from '../geometry/box'
import { closestOnSegment, distanceToTriangle, meanOf } from '../geometry/triangle'
import { distance, dot, lerp, vectorAt, type Vec3 } from '../geometry/vec3'
import { cornersOf, triangleCount, type Mesh } from '../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import { gridOf, type PlanGrid } from '../spatial/plan-grid'
import type { CadEdge, CadFace } from './brep-text'
import { curveAt, distanceToArc, nearestOnArc } from './curves'
import { PRECISION, SNAP, type Patch } from './patches'
import { distanceToSurface, footOn } from './surfaces'

/** In tolerances: how far a vertex of the mesh may lie from its face or edge. CAD files have gaps of their own. */
const FIT = 1
/** In tolerances: how far the middle of a mesh edge may lie from its curve, at the coarsest tessellation. */
const SAG = 8
const TESTED_POINTS = 6

export class CadPart {
  readonly grid: PlanGrid
  /** For each triangle. None where no exact face was found for it. */
  readonly patches: (Patch | undefined)[] = []
  /** For each half-edge that stands for a stretch of a CAD edge. */
  private readonly edges: (CadEdge | undefined)[] = []
  readonly seams = new Set<CadEdge>()
  readonly hasFaces: boolean

  /** `faceIds` are numbers in `faces` as another reader counted them, so each is checked. A mesh part has no faces. */
  constructor(
    readonly mesh: Mesh,
    readonly faceIds: ArrayLike<number> | undefined,
    faces: CadFace[],
    readonly tolerance: number,
  ) {
    this.grid = gridOf(mesh)
    this.hasFaces = faces.length > 0
    if (!faceIds || faces.length === 0) return
    const members = new Map<number, number[]>()
    for (let t = 0; t < triangleCount(mesh); t++)
      (members.get(faceIds[t]) ?? members.set(faceIds[t], []).get(faceIds[t])!).push(t)
    const twins = twinsOf(mesh)
    const planes: Patch[] = []
    let shift = 0
    for (const [id, triangles] of members) {
      const points = this.pointsOf(triangles, (h) => faceIds[triangleOfHalfEdge(twins[h])] !== id)
      const fits = (face?: CadFace): boolean => face !== undefined && this.fits(face, points)
      const index = fits(faces[id + shift]) ? id + shift : faces.findIndex(fits)
      if (index < 0) continue
      shift = index - id
      const face = faces[index]
      const patch = this.patchFor(face, points.inner, planes)
      for (const seam of face.seams) this.seams.add(seam)
      for (const t of triangles) {
        this.patches[t] = patch
        for (let h = 3 * t; h < 3 * t + 3; h++) {
          const isRim = faceIds[triangleOfHalfEdge(twins[h])] !== id
          this.edges[h] ??= this.edges[twins[h]] ??= this.edgeUnder(h, isRim ? face.edges : face.seams, isRim ? FIT : 10 * PRECISION) // prettier-ignore
          if (this.edges[h]) patch.edges?.add(this.edges[h]!)
        }
      }
    }
  }

  /** The triangle nearest to `p`, if one is within `reach` mm; else −1. */
  triangleAt(p: Vec3, reach: number): number {
    let nearest = -1
    this.grid.forEachAround(p, reach, (t) => {
      const apart = distanceToTriangle(p, ...cornersOf(this.mesh, t))
      if (apart < reach) [reach, nearest] = [apart, t]
    })
    return nearest
  }

  /** The CAD edges whose lines in the mesh `p` is meant to be on, each with its distance. */
  edgesAt(p: Vec3): Map<CadEdge, number> {
    const found = new Map<CadEdge, number>()
    const reach = SNAP * this.tolerance
    this.grid.forEachAround(p, reach, (t) => {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const edge = this.edges[h]
        const apart = edge ? distance(p, closestOnSegment(p, ...this.endsOf(h))) : reach
        if (edge && apart < (found.get(edge) ?? reach)) found.set(edge, apart)
      }
    })
    return found
  }

  /** The nearest end of these edges, if `p` is meant to be on it. */
  vertexAt(p: Vec3, edges: Iterable<CadEdge>): Vec3 | undefined {
    const [nearest] = [...edges].flatMap(({ ends }) => ends).sort((a, b) => distance(p, a) - distance(p, b))
    return nearest && distance(p, nearest) < SNAP * this.tolerance ? nearest : undefined
  }

  /** The point of a CAD vertex or edge that `p` is meant to be, if there is one. */
  onEdge(p: Vec3): Vec3 | undefined {
    const edges = [...this.edgesAt(p)].sort((a, b) => a[1] - b[1]).map(([edge]) => edge)
    return this.vertexAt(p, edges) ?? (edges[0] && curveAt(edges[0].curve, nearestOnArc(edges[0], p)))
  }

  /** Whether `p` is a vertex of the mesh, and not one that a cut has made. */
  hasVertex(p: Vec3): boolean {
    let found = false
    const reach = (PRECISION * this.tolerance) / 2
    this.grid.forEachAround(p, reach, (t) => (found ||= cornersOf(this.mesh, t).some((q) => distance(p, q) < reach)))
    return found
  }

  private endsOf(h: number): [Vec3, Vec3] {
    const { positions, triangles } = this.mesh
    return [vectorAt(positions, triangles[h]), vectorAt(positions, triangles[nextHalfEdge(h)])]
  }

  /** A few vertices of a face's rim, and a few centres of its triangles. */
  private pointsOf(triangles: number[], isRim: (h: number) => boolean): { rim: Vec3[]; inner: Vec3[] } {
    const few = (all: number[]): number[] => all.filter((_, i) => i % Math.ceil(all.length / TESTED_POINTS) === 0)
    return {
      rim: few(triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]).filter(isRim)).map((h) => this.endsOf(h)[0]),
      inner: few(triangles).map((t) => meanOf(cornersOf(this.mesh, t))),
    }
  }

  private edgesNear(p: Vec3, edges: CadEdge[]): CadEdge[] {
    return edges.filter(({ bounds }) => boxHolds(grownBox(bounds, SAG * this.tolerance + 0.03 * distance(bounds.min, bounds.max)), p)) // prettier-ignore
  }

  /** Where bodies were united, some of a face's rim is new, so one point on its own edges will do. */
  private fits({ surface, edges }: CadFace, { rim, inner }: { rim: Vec3[]; inner: Vec3[] }): boolean {
    const { tolerance } = this
    const isOnRim = (p: Vec3): boolean =>
      this.edgesNear(p, edges).some((edge) => distanceToArc(edge, p) < FIT * tolerance)
    if (!surface || (rim.length && !rim.some(isOnRim))) return false
    const isNear = (most: number) => (p: Vec3) => distanceToSurface(surface, p) < most * tolerance
    const onRim = rim.filter(isOnRim)
    return (
      2 * onRim.length >= rim.length &&
      onRim.every(isNear(2 * FIT)) &&
      inner.every(isNear(surface.kind === 'plane' ? FIT : SAG))
    )
  }

  /** Faces in one plane share a patch, as a boolean may have merged their triangles. */
  private patchFor({ surface }: CadFace, [point]: Vec3[], planes: Patch[]): Patch {
    const patch: Patch = { source: 'cad', surface: surface!, chord: this.tolerance, edges: new Set() }
    if (surface?.kind !== 'plane') return patch
    const foot = footOn(surface, point).point
    const same = planes.find(
      ({ surface: other }) =>
        other.kind === 'plane' &&
        Math.abs(dot(other.axis, surface.axis)) > 1 - 1e-14 &&
        distanceToSurface(other, foot) < 1e-6,
    )
    if (!same) planes.push(patch)
    return same ?? patch
  }

  private edgeUnder(h: number, edges: CadEdge[], fit: number): CadEdge | undefined {
    if (edges.length === 0) return undefined
    const [a, b] = this.endsOf(h)
    const middle = lerp(a, b, 0.5)
    const apart = (edge: CadEdge, p: Vec3): number =>
      Math.min(...edge.ends.map((end) => distance(p, end)), distanceToArc(edge, p))
    let [best, least]: [CadEdge | undefined, number] = [undefined, SAG * this.tolerance]
    for (const edge of this.edgesNear(a, this.edgesNear(b, edges))) {
      const first = apart(edge, a)
      const ends = first > fit * this.tolerance ? first : Math.max(first, apart(edge, b))
      const misfit = ends > fit * this.tolerance ? Infinity : SAG * ends + distanceToArc(edge, middle) / 2
      if (misfit < least) [best, least] = [edge, misfit]
    }
    return best
  }
}
