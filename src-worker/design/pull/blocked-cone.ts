// The proof that a whole cone of directions is locked, from one point of air.
//
// Take a ball a little wider than the tolerance, clear of the part, and all rays that leave it within the cone.
// Grow a patch of surface from where the middle ray lands, across every edge that some ray can touch. No ray meets
// the patch's border, so all rays cross the patch equally often: if the middle one enters the part through it and
// never leaves, all are stopped. With that shown both ways, a disc as wide as the tolerance is trapped along every
// direction of the cone, which is what `interferenceOf` calls a lock.
import { boxDiagonal } from '../../geometry/box'
import { frameAlong } from '../../geometry/frame'
import { along, lerp, negate, type Vec3 } from '../../geometry/vec3'
import { triangleCount, type Mesh } from '../../mesh/mesh'
import { twinsOf } from '../../mesh/topology'
import { PlanGrid } from '../../spatial/plan-grid'
import { RayCaster } from '../../spatial/ray-caster'

/** The ball's radius, in tolerances: a half, and a margin for the polygon that stands for a disc in the exact test. */
const BALL = 0.52

export class ConeProver {
  /** Triangles visited and rays cast so far, weighted by their cost. */
  work = 0
  private readonly caster: RayCaster
  private readonly grid: PlanGrid
  private readonly twins: Int32Array
  private readonly radius: number
  private readonly patch: Uint32Array
  private readonly seen: Uint32Array
  private visit = 0

  constructor(
    private readonly mesh: Mesh,
    tolerance: number,
  ) {
    this.caster = new RayCaster(mesh)
    this.grid = new PlanGrid(mesh)
    this.twins = twinsOf(mesh)
    this.radius = BALL * tolerance
    this.patch = new Uint32Array(triangleCount(mesh))
    this.seen = new Uint32Array(triangleCount(mesh))
  }

  /** Whether the line through `point` meets the part on both sides. A quick trial before `proves`. */
  traps(point: Vec3, direction: Vec3): boolean {
    this.work += 30
    return this.caster.blocked(point, direction) && this.caster.blocked(point, negate(direction))
  }

  /** Halfway between the faces that trap `point`, where it is farthest from both. */
  middleOfGap(point: Vec3, direction: Vec3): Vec3 {
    this.work += 60
    const [ahead, behind] = [this.caster.firstHit(point, direction), this.caster.firstHit(point, negate(direction))]
    return ahead && behind ? along(point, direction, (ahead.distance - behind.distance) / 2) : point
  }

  /** The middle of each stretch of air that the line through `point` has between two stretches of material. */
  gapsAlong(point: Vec3, direction: Vec3): Vec3[] {
    const crossings: Vec3[] = []
    let from = along(point, direction, -2 * boxDiagonal(this.grid.bounds))
    for (let hit; (hit = this.caster.firstHit(from, direction)); crossings.push(from)) {
      this.work += 30
      from = along(from, direction, hit.distance + 1e-3 * this.radius)
    }
    return crossings.flatMap((exit, i) => (i % 2 === 1 && crossings[i + 1] ? [lerp(exit, crossings[i + 1], 0.5)] : []))
  }

  /** True only if every pull within `angle` radians of `direction` is locked at `point`. False proves nothing. */
  proves(point: Vec3, direction: Vec3, angle: number): boolean {
    const slope = Math.tan(angle)
    return (
      this.stopsAll(point, direction, slope) &&
      this.stopsAll(point, negate(direction), slope) &&
      !this.grid.surfaceWithin(point, this.radius)
    )
  }

  private stopsAll(point: Vec3, direction: Vec3, slope: number): boolean {
    const first = this.caster.firstHit(point, direction)
    if (!first) return false
    const { patch, seen, twins, radius } = this
    const { positions: p, triangles } = this.mesh
    const { x: u, y: v, z: w } = frameAlong(direction)
    const visit = ++this.visit
    const local = new Float64Array(9)
    let entered = false
    let size = 1
    patch[0] = first.triangle
    seen[first.triangle] = visit
    for (let next = 0; next < size; next++) {
      const t = patch[next]
      this.work++
      for (let k = 0; k < 3; k++) {
        const at = 3 * triangles[3 * t + k]
        const x = p[at] - point[0], y = p[at + 1] - point[1], z = p[at + 2] - point[2] // prettier-ignore
        local[3 * k] = x * u[0] + y * u[1] + z * u[2]
        local[3 * k + 1] = x * v[0] + y * v[1] + z * v[2]
        local[3 * k + 2] = x * w[0] + y * w[1] + z * w[2]
      }
      const crossing = crossingOf(local)
      if (crossing > 0) return false
      entered ||= crossing < 0
      for (let k = 0; k < 3; k++) {
        const twin = twins[3 * t + k]
        const other = (twin / 3) | 0
        if ((twin >= 0 && seen[other] === visit) || !withinReach(local, 3 * k, 3 * ((k + 1) % 3), slope, radius))
          continue
        if (twin < 0) return false
        seen[other] = visit
        patch[size++] = other
      }
    }
    return entered
  }
}

/** −1 where the ray up the z axis enters the part through this triangle, +1 where it leaves or may do so, else 0. */
function crossingOf(c: Float64Array): number {
  const wa = c[3] * c[7] - c[4] * c[6], wb = c[6] * c[1] - c[7] * c[0], wc = c[0] * c[4] - c[1] * c[3] // prettier-ignore
  const sum = wa + wb + wc
  const inside = (wa >= 0 && wb >= 0 && wc >= 0) || (wa <= 0 && wb <= 0 && wc <= 0)
  return inside && (wa * c[2] + wb * c[5] + wc * c[8]) / sum > 0 ? Math.sign(sum) : 0
}

/** Whether an edge meets the solid cone √(x² + y²) ≤ radius + slope (z + radius), which holds every ray. */
function withinReach(c: Float64Array, a: number, b: number, slope: number, radius: number): boolean {
  const dx = c[b] - c[a], dy = c[b + 1] - c[a + 1], dz = c[b + 2] - c[a + 2] // prettier-ignore
  const span = Math.sqrt(dx * dx + dy * dy)
  const climb = slope * dz
  // The excess over the cone is convex along the edge: find where it is least.
  let share = climb > 0 ? 1 : 0
  if (Math.abs(climb) < span) {
    const offset = Math.abs(c[a] * dy - c[a + 1] * dx) / span
    const station = (offset * climb) / Math.sqrt(span * span - climb * climb)
    share = Math.min(1, Math.max(0, (station - (c[a] * dx + c[a + 1] * dy) / span) / span))
  }
  const x = c[a] + share * dx, y = c[a + 1] + share * dy // prettier-ignore
  return Math.sqrt(x * x + y * y) <= radius + slope * (c[a + 2] + share * dz + radius)
}
