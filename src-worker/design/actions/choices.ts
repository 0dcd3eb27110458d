// Finds the undercuts that the designer's choices are about.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { directionInto, pointInto } from '../../geometry/frame'
import { meanOf } from '../../geometry/triangle'
import { along, distance, dot, lerp, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf } from '../../mesh/mesh'
import type { TreatmentChoice } from '../schema'
import type { Undercut } from '../undercuts/undercuts'
import type { Planning } from './action'
import { levelled } from './directions'

/** Its direction is in the mold's frame. */
export type Choice = Pick<TreatmentChoice, 'treatment' | 'direction' | 'width'>

/** A share of the part's diagonal: how far a choice's point may lie from its undercut. */
const NEAR = 0.05

/** A choice goes to the nearest of the undercuts that have its triangles or, without any, to the nearest of all. */
export function choicesFor(
  planning: Planning,
  undercuts: Undercut[],
): { choices: Map<Undercut, Choice>; notes: string[] } {
  const { frame, bounds, parameters } = planning
  const choices = new Map<Undercut, Choice>()
  const notes: string[] = []
  parameters.treatments.forEach(({ at, triangles, treatment, direction, width }, i) => {
    const [place, listed] = [at && pointInto(frame, at), new Set(triangles)]
    const apart = ({ corners, points }: Undercut): number =>
      place ? [...corners, ...points].reduce((least, p) => Math.min(least, distance(p, place)), Infinity) : 0
    const shared = (undercut: Undercut): number => undercut.triangles.filter((t) => listed.has(t)).length
    // Many undercuts may have one large ceiling in common.
    const most = Math.max(1, ...undercuts.map(shared))
    const sharing = undercuts.filter((undercut) => shared(undercut) > most / 2)
    const near = undercuts.filter((undercut) => place && apart(undercut) < NEAR * boxDiagonal(bounds))
    const [undercut] = (sharing.length ? sharing : near).sort((a, b) => apart(a) - apart(b) || shared(b) - shared(a))
    if (!undercut) notes.push(`Treatment ${i + 1} names no undercut along this pull, and was left out.`)
    else choices.set(undercut, { treatment, width, direction: direction && levelled(directionInto(frame, direction)) })
  })
  return { choices, notes }
}

/** The air just off faces that the designer gave to a slide, as if it were an undercut. */
export function airOver({ part, bounds, tolerance }: Planning, triangles: number[], direction: Vec3): Undercut {
  const { normals, areas } = facetsOf(part)
  const sliver = (1e-3 * boxDiagonal(bounds)) ** 2
  const points = triangles
    .filter((t) => areas[t] > sliver || dot(vectorAt(normals, t), direction) > 0)
    .flatMap((t) => {
      const corners = cornersOf(part, t)
      const centre = meanOf(corners)
      return [centre, ...corners.map((corner) => lerp(corner, centre, 0.05))].map((p) =>
        along(p, vectorAt(normals, t), tolerance),
      )
    })
  const corners = triangles.flatMap((t) => cornersOf(part, t))
  const area = triangles.reduce((sum, t) => sum + areas[t], 0)
  const shape = { bounds: boundsOf(corners.flat()), at: points[0] ?? corners[0], points, corners, triangles, area }
  return {
    ...shape,
    group: -1,
    spacing: 0,
    skin: [],
    pairs: new Float64Array(),
    faces: [],
    walls: [],
    mouths: [],
    volume: 0,
    depth: 0,
    fillDepth: 0,
  }
}
