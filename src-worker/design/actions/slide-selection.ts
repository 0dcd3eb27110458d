// Chooses one option for each undercut, so that the slides cost least together. Shares along one direction merge.
import { dot, type Vec3 } from '../../geometry/vec3'
import type { MoldParameters } from '../schema'
import { costOf, type Share } from './action'
import { planeBetween } from './shares'
import { LEAST_ANGLE, type SlideOption } from './slide-options'

/** A bound by count, so that every machine stops at the same answer. */
const MOST_NODES = 20_000

/** In costs of one slide: two that come from much the same side to interlocking undercuts would run through each other. */
const CLASH_PENALTY = 20

/** Per direction, what its slide must do: the longest travel and the greatest surcharge of its shares. */
type Demands = Map<Vec3, { depth: number; surcharge: number }>

export interface Selection {
  chosen: SlideOption[]
  /** Of each direction's slide. */
  costs: Map<Vec3, number>
  /** With the penalties for fills. */
  total: number
  proven: boolean
}

/** Branch and bound. Each undercut has at least one option. A slide only gets dearer as it takes on more. */
export function cheapestSlides(options: SlideOption[][], parameters: MoldParameters): Selection {
  const costsOf = (demands: Demands): Map<Vec3, number> =>
    new Map([...demands].map(([way, { depth, surcharge }]) => [way, surcharge * costOf(parameters, false, depth)]))
  // Those with the least choice go first, and settle the directions for the rest.
  const order = [...options.keys()].sort((a, b) => options[a].length - options[b].length)
  const chosen: SlideOption[] = []
  let best: Selection = { chosen: [], costs: new Map(), total: Infinity, proven: true }
  let nodes = 0

  const known = new Map<Share, Map<Share, boolean>>()
  function clash(a: Share, b: Share): boolean {
    if (a.direction === b.direction || dot(a.direction, b.direction) < Math.cos(LEAST_ANGLE)) return false
    const answers = known.get(a) ?? known.set(a, new Map()).get(a)!
    return answers.get(b) ?? answers.set(b, !planeBetween([a], [b])).get(b)!
  }

  function extend(level: number, demands: Demands, penalties: number, total: number): void {
    if (level === order.length) {
      best = { chosen: [...chosen], costs: costsOf(demands), total, proven: true }
      return
    }
    const branches = options[order[level]].map((option) => {
      const next: Demands = new Map(demands)
      for (const { direction, depth, surcharge } of option.shares) {
        const was = next.get(direction) ?? { depth, surcharge }
        next.set(direction, { depth: Math.max(depth, was.depth), surcharge: Math.max(surcharge, was.surcharge) })
      }
      const earlier = order.slice(0, level).flatMap((i) => chosen[i].shares)
      const clashes = option.shares.some((share) => earlier.some((other) => clash(share, other)))
      const penalty = penalties + (option.penalty + (clashes ? CLASH_PENALTY : 0)) * Math.max(1, parameters.actionCost)
      return { option, next, penalty, cost: [...costsOf(next).values()].reduce((sum, cost) => sum + cost, penalty) }
    })
    for (const { option, next, penalty, cost } of branches.sort((a, b) => a.cost - b.cost)) {
      if (cost >= best.total || (nodes++ > MOST_NODES && best.total < Infinity)) return
      chosen[order[level]] = option
      extend(level + 1, next, penalty, cost)
    }
  }
  extend(0, new Map(), 0, 0)
  return { ...best, proven: nodes <= MOST_NODES }
}
