// The designer's choices for single undercuts: which undercut each is for, and how an edit changes their list.
import * as api from '../../src-worker/api'
import type { Mesh, Vec3 } from '../../src-worker/api'
import type { Treatment, UndercutDetails } from '../../src-worker/design/details-schema'

/** What is left out is automatic. */
export type Decision = { treatment?: Treatment; direction?: Vec3; width?: number }

/** An entry of the mold's `treatments`. */
export type TreatmentChoice = Decision & { at?: Vec3; triangles?: number[] }

export const AUTOMATIC: Decision = { treatment: undefined, direction: undefined, width: undefined }

/**
 * The undercut that a choice is for. The details list only some triangles of each, so a choice that came from a flag or
 * through a revision may share none. It is then for the nearest undercut that was decided by a choice.
 */
export function undercutOf(
  choice: TreatmentChoice,
  undercuts: UndercutDetails[],
  part: Mesh,
): UndercutDetails | undefined {
  const triangles = new Set(choice.triangles?.filter((t) => t < api.triangleCount(part)))
  const sharing = undercuts.filter((undercut) => undercut.triangles.some((t) => triangles.has(t)))
  const [first] = triangles
  const place = choice.at ?? (first === undefined ? undefined : api.cornersOf(part, first)[0])
  if (!place) return undefined
  const candidates = sharing.length ? sharing : undercuts.filter(({ isChosen }) => isChosen)
  return candidates.toSorted((a, b) => api.distance(a.at, place) - api.distance(b.at, place))[0]
}

/**
 * `direction`, which is meant for the undercut `from`, as it is for a like one: turned about the pull by the angle
 * between the two. So the lifters on four walls of a box all keep leaving inwards.
 */
export function directionLike(direction: Vec3, from: UndercutDetails, to: UndercutDetails, pull: Vec3): Vec3 {
  const [[own], [theirs]] = [from.directions, to.directions]
  if (from === to || !own || !theirs) return direction
  const turned = api.directionOutOf(
    api.frameAlong(pull, theirs),
    api.directionInto(api.frameAlong(pull, own), direction),
  )
  return turned.map((x) => Number(x.toFixed(12)) + 0) as Vec3
}

/** The list with each undercut's decision changed. A choice that decides nothing any more is left out. */
export function withDecisions(
  choices: TreatmentChoice[],
  changes: Map<UndercutDetails, Decision>,
  undercutFor: (choice: TreatmentChoice) => UndercutDetails | undefined,
): TreatmentChoice[] {
  const changed = [...changes].flatMap(([undercut, change]): TreatmentChoice[] => {
    const before = choices.findLast((choice) => undercutFor(choice) === undercut)
    const { treatment, direction, width } = { ...before, ...change }
    const decided = Object.entries({ treatment, direction, width }).filter(([, value]) => value !== undefined)
    return decided.length ? [{ at: undercut.at, triangles: undercut.triangles, ...Object.fromEntries(decided) }] : []
  })
  return [...choices.filter((choice) => !changes.has(undercutFor(choice)!)), ...changed]
}
