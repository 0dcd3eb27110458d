// Lifters and hand inserts for the undercuts that take them: like ones get like bars, and close ones share one.
import { radians } from '../../geometry/scalar'
import { along, angleBetween, dot, scale, Z, type Vec3 } from '../../geometry/vec3'
import { lengthOn } from '../undercuts/borders'
import type { Undercut } from '../undercuts/undercuts'
import { actionFrame, type Half, type InnerAction, type Planning } from './action'
import type { Choice } from './choices'
import { isLevel, type Way } from './directions'
import { fitInnerAction, type InnerRequest } from './inner-actions'
import { levelOf, upOf } from './inner-room'
import { marginOf, mergedGroups, windowAround } from './window'

export interface Fitting {
  undercut: Undercut
  request: InnerRequest
  /** The index of the roomiest size that fits it alone. */
  size: number
  cornerDepth?: number
}

const MOST_DIRECTIONS = 8
/** An axis this near to straight out of the mouth is taken in its place. */
const NEAR_AXIS = radians(8)
/** Where the ceiling falls away from the undercut, the head must fall with it as it retracts. */
const SLOPES = [0, 10, 20, 30].map(radians)

/** The plainest lifter or insert that forms one undercut alone. */
export function fittingFor(
  planning: Planning,
  undercut: Undercut,
  ways: Way[],
  choice: Choice = {},
): Fitting | undefined {
  const { mouths, facing } = undercut
  const edges = mouths.flat()
  const kind = choice.treatment === 'insert' ? 'insert' : 'lifter'
  const halves: Half[] = lengthOn(edges, 'core') ? ['core'] : []
  if (lengthOn(edges, 'cavity')) halves.push('cavity')
  if (halves.length === 0) halves.push('core')

  for (const half of halves) {
    const own = edges.filter((edge) => edge.half === half)
    const out = facing ?? levelOf(own.reduce<Vec3>((sum, edge) => along(sum, edge.outward, edge.length), [0, 0, 0]))
    const skewOf = ({ direction, surcharge }: Way): number =>
      angleBetween(direction, out) - (surcharge < 1.02 ? NEAR_AXIS : 0)
    const straightest = ways
      .filter(({ direction }) => dot(direction, out) > -0.01)
      .sort((a, b) => skewOf(a) - skewOf(b))
      .slice(0, MOST_DIRECTIONS)
      .map(({ direction }) => direction)
    const sloped = SLOPES.flatMap((slope) =>
      (slope ? straightest.filter(isLevel).slice(0, 2) : straightest).map((d) =>
        slope ? along(scale(d, Math.cos(slope)), Z, -upOf(half) * Math.sin(slope)) : d,
      ),
    )
    for (const direction of choice.direction ? [choice.direction] : sloped) {
      // A steeper head would jam on its rod.
      if (Math.abs(direction[2]) > 0.51) continue
      const request: InnerRequest = { kind, half, direction, width: choice.width }
      const fit = fitInnerAction(planning, [undercut], request)
      if (fit) return { undercut, request, size: fit.size, cornerDepth: fit.cornerDepth }
    }
  }
  return undefined
}

/** The actions for all the fittings together, and the undercuts whose actions find no room among the others. */
export function innerActionsFor(
  planning: Planning,
  fittings: Fitting[],
): { actions: InnerAction[]; crowded: Undercut[] } {
  const gap = 3 * marginOf(planning)
  const shareABar = (a: Fitting[], b: Fitting[]): boolean => {
    const [first, second] = [a[0].request, b[0].request]
    if (first.kind !== second.kind || first.half !== second.half) return false
    if (angleBetween(first.direction, second.direction) > 1e-6) return false
    const [p, q] = [a, b].map((list) =>
      windowAround(
        actionFrame(first.direction),
        list.flatMap(({ undercut }) => undercut.corners),
      ),
    )
    return p.min[0] < q.max[0] + gap && q.min[0] < p.max[0] + gap && Math.abs(p.floor - q.floor) < gap
  }
  const bars = mergedGroups(fittings, shareABar)
  const sizes = new Map<number, number>()
  for (const { undercut, size } of fittings) sizes.set(undercut.group, Math.max(size, sizes.get(undercut.group) ?? 0))

  // Where bars crowd each other, all get smaller together, so that the first does not take the room of the rest.
  let best: { actions: InnerAction[]; crowded: Undercut[] } | undefined
  for (let least = 0; least < 4 && best?.crowded.length !== 0; least++) {
    const trial: typeof best = { actions: [], crowded: [] }
    for (const bar of bars) {
      const undercuts = bar.map(({ undercut }) => undercut)
      const size = Math.max(least, ...undercuts.map(({ group }) => sizes.get(group) ?? 0))
      const fit = fitInnerAction(planning, undercuts, bar[0].request, trial.actions, size)
      if (fit) trial.actions.push(fit.action)
      else trial.crowded.push(...undercuts)
    }
    if (!best || trial.crowded.length < best.crowded.length) best = trial
  }
  return best!
}
