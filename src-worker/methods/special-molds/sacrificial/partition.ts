// Cuts for access, after Huang, Gupta and Stoppel (2003). Planes are chosen on probes; each real piece is then judged anew.
import type { Plane } from '../../../geometry/plane'
import { isSamePlane } from '../../../mesh/flat-faces'
import type { Piece } from '../../../solid/saw'
import type { Target } from './access'
import { fewestPlanes, firstCut, frees } from './planes'
import type { Cut, Division, Refusal, Workshop } from './workshop'

const FIRST_TARGETS = 1500
const PLANS = 3

/**
 * Cuts until every piece is accessible, with the `given` planes and then the `planned` ones where they help,
 * and with further ones where they do not.
 * `missed` collects the points that called for those.
 */
export function cutForAccess(
  shop: Workshop,
  start: Piece[],
  given: Plane[],
  planned: Plane[] = [],
  missed: Target[] = [],
): Division | Refusal {
  const { saw, rules, maxCuts } = shop
  const planes = [...planned]
  const division: Division = { pieces: [], cuts: [], proven: false }
  const waiting = start.map((piece) => ({ piece, used: [] as Plane[] }))
  for (const { piece, used } of waiting) {
    const targets = shop.hiddenOn(piece)
    if (targets.length === 0) {
      division.pieces.push(piece)
      continue
    }
    const refusal = (reason: string): Refusal => ({ reason, places: targets.map(({ point }) => point) })
    if (saw.budget.isSpent())
      return refusal(`The search ended at its ${saw.budget.limitName} before every piece could be reached.`)
    const isNew = (plane: Plane): boolean => !used.some((other) => isSamePlane(other, plane, rules.tolerance))
    const firstOf = (offered: Plane[]): Plane | undefined => firstCut(targets, offered.filter(isNew), rules.tolerance)
    let plane = firstOf(given) ?? firstOf(planes)
    if (!plane) {
      missed.push(...targets)
      const further = fewestPlanes(piece.mesh, targets, { ...rules, allows: (p) => isNew(p) && rules.allows(p) }).planes
      planes.push(...further)
      plane = firstOf(further)
      if (!plane) return refusal('Some of the cavity is opened by no plane that may be cut.')
    }
    const cut: Cut = { plane, purpose: 'access', of: piece, into: [] }
    division.cuts.push(cut)
    if (shop.planesOf(division.cuts).length > maxCuts)
      return refusal(`A cutter cannot reach all of the cavity with no more than ${maxCuts} cutting planes.`)
    cut.into = saw.cut(piece, plane)
    waiting.push(...cut.into.map((part) => ({ piece: part, used: [...used, plane] })))
  }
  return division
}

/** The fewest planes for the whole block, besides the `given` ones. */
export function partitioned(shop: Workshop, block: Piece, given: Plane[]): Division | Refusal {
  const { rules } = shop
  const targets = [...shop.hiddenOn(block, FIRST_TARGETS)]
  let best: Division | Refusal | undefined
  const sizeOf = (plan?: Division | Refusal): number =>
    plan && 'cuts' in plan ? shop.planesOf(plan.cuts).length : Infinity
  for (let plan = 0; plan < PLANS; plan++) {
    const open = targets.filter((target) => !given.some((plane) => frees(plane, target, rules.tolerance)))
    const { planes, proven } = open.length ? fewestPlanes(block.mesh, open, rules) : { planes: [], proven: true }
    const least = given.length + planes.length
    const missed: Target[] = []
    if (least < sizeOf(best)) {
      const trial = cutForAccess(shop, [block], given, planes, missed)
      if (!best || sizeOf(trial) < sizeOf(best)) best = trial
    }
    if (sizeOf(best) <= least) return { ...best!, proven: proven && given.length === 0 }
    if (missed.length === 0 || least > shop.maxCuts || shop.saw.budget.isSpent()) break
    // The probes missed a corner. With that known, other planes may do without the extra cut.
    const access = shop.accessTo(block)
    targets.push(...missed.flatMap((target) => access.targetAt(target) ?? []))
  }
  return best!
}
