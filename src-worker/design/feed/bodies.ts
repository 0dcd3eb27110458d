// The separate bodies of a part. Melt cannot pass from one to another, so each needs a way in.
import { boundsOf, boxCentre } from '../../geometry/box'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import { vertexCount, type Mesh } from '../../mesh/mesh'
import { distanceTo } from '../../mesh/nearest'
import { splitShells } from '../../mesh/repair/nesting'
import { surfaceOf } from '../../mesh/repair/surface'
import { shellsOf } from '../../mesh/topology'
import type { Result, Warning } from '../../result/result'
import { gridOf } from '../../spatial/plan-grid'

/** The voids through which material enters a part. */
const INLETS = ['gate', 'sprue', 'funnel']

/** Largest first. A part of one body is returned itself, so that what is cached for it still serves. */
export function separateBodies(part: Mesh): Mesh[] {
  const shells = splitShells(surfaceOf(part), shellsOf(part)).filter((shell) => volumeOf(shell) > 0)
  return shells.length > 1 ? shells.sort((a, b) => volumeOf(b) - volumeOf(a)) : [part]
}

/** Returns a function that gives the index of the body nearest to a point. */
export function nearestBodyAmong(bodies: Mesh[]): (point: Vec3) => number {
  if (bodies.length === 1) return () => 0
  const measures = bodies.map((body) => distanceTo(body))
  return (point) => {
    const distances = measures.map((measure) => measure(...point))
    return distances.indexOf(Math.min(...distances))
  }
}

function touches(inlet: Mesh, body: Mesh, tolerance: number): boolean {
  for (let v = 0; v < vertexCount(inlet); v++) {
    if (gridOf(body).surfaceWithin(vectorAt(inlet.positions, v), tolerance)) return true
  }
  return false
}

/** The result with a caveat, if its finished solids leave a body of the part with no inlet. */
export function withUnfedNamed(result: Result, tolerance: number): Result {
  const inlets = result.solids.filter(({ name, role }) => role === 'void' && INLETS.includes(name))
  const bodies = separateBodies(result.solids[0].mesh)
  const unfed = bodies.filter((body) => !inlets.some(({ mesh }) => touches(mesh, body, tolerance)))
  if (!unfed.length) return result
  const caveat = unfed.length === bodies.length ? 'The mold has no feed' : 'Not every body is fed'
  const warnings = unfed.map((body): Warning => ({
    message: `Nothing feeds ${bodies.length > 1 ? 'this body' : 'the part'}, so it will not fill. A thicker wall may make room for a feed.`,
    at: boxCentre(boundsOf(body.positions)),
  }))
  return {
    ...result,
    caveat: [caveat, result.caveat].filter(Boolean).join('. '),
    warnings: [...warnings, ...result.warnings],
  }
}
