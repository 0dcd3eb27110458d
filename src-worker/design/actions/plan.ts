// The third stage of a mold: one treatment for each undercut, the cheapest that applies, and the actions that follow.
import { directionInto } from '../../geometry/frame'
import type { Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { RayCaster } from '../../spatial/ray-caster'
import type { MoldParameters } from '../schema'
import { flawDepthOf, type PlacedPart } from '../setup'
import type { Undercut } from '../undercuts/undercuts'
import { ACTION_INSET, type Decision, type Plan, type Planning, type Slide } from './action'
import { airOver, choicesFor, type Choice } from './choices'
import { levelled, Ways, type Way } from './directions'
import { innerActionsFor } from './lifters'
import { cheapestSlides } from './slide-selection'
import { decisionOn, withoutSteel, withSteel, type Pending } from './treatments'

/** How many directions that other undercuts suggest are tried on each, so that they may share a slide. */
const BORROWED_WAYS = 8
/** In costs of one slide. A flaw changes the part and a bump-off strains it, so a pull with neither is a little better. */
const BLEMISH = 0.02

/**
 * Takes the part, its undercuts and its own axes, all in the mold's frame. Gives a decision for every undercut, in
 * their order, and the actions for those that are solved. It cuts nothing, and does not depend on the block.
 * With `givesUp`, it looks no further once one undercut is unsolved, and calls the rest unsolved too.
 */
export function planActions(
  placed: PlacedPart,
  undercuts: Undercut[],
  axes: Vec3[],
  parameters: MoldParameters,
  givesUp = false,
): Plan {
  let rays: RayCaster | undefined
  const planning: Planning = {
    ...placed,
    parameters,
    flawDepth: flawDepthOf(placed, parameters),
    get rays() {
      return (rays ??= new RayCaster(insetMesh(placed.part, ACTION_INSET * placed.tolerance)))
    },
  }
  const { choices, notes } = choicesFor(planning, undercuts)
  // Like undercuts are decided together, but for those that the designer has singled out.
  const sets = new Map<number | Undercut, Undercut[]>()
  for (const undercut of undercuts) {
    const key = choices.has(undercut) ? undercut : undercut.group
    sets.set(key, [...(sets.get(key) ?? []), undercut])
  }
  const plain = [...sets.values()].map((set) => ({ set, decided: withoutSteel(planning, set, choices.get(set[0])) }))

  const ways = new Ways(axes)
  const given = parameters.slides?.map(({ direction }) =>
    ways.along(levelled(directionInto(placed.frame, direction)), 1),
  )
  const suggested = new Map(
    plain.flatMap(({ set, decided }) => (decided ? [] : set.map((one) => [one, ways.suggestedBy(one)] as const))),
  )
  const borrowed = [...new Set([...suggested.values()].flat())].filter((way) => !ways.common.includes(way))
  const waysFor = (undercut: Undercut): Way[] => [
    ...new Set([...ways.common, ...suggested.get(undercut)!, ...borrowed.slice(0, BORROWED_WAYS)]),
  ]
  // The largest undercuts come first. Where they need a split, the smaller ones may join it.
  const splits: Way[] = []
  let isHopeless = false
  const pending = plain.flatMap(({ set, decided }): Pending[] => {
    if (isHopeless) return set.map((undercut) => decisionOn(undercut, 'unsolved', ''))
    const choice = choices.get(set[0])
    const forSlides = choice?.direction ? [ways.along(choice.direction, 1)] : given
    const decisions: Pending[] = decided ?? withSteel(planning, set, choice, waysFor, forSlides, splits)
    isHopeless = givesUp && decisions.some(({ treatment }) => treatment === 'unsolved')
    for (const { options } of decisions) {
      if (options?.every(({ shares }) => shares.length > 1))
        splits.push(...options.flatMap(({ shares }) => shares.map(({ direction }) => ways.along(direction))))
    }
    return decisions
  })
  const assigned = (parameters.slides ?? []).flatMap(({ triangles }, i): Pending[] => {
    if (!given || triangles.length === 0) return []
    const air = airOver(planning, triangles, given[i].direction)
    return air.points.length ? withSteel(planning, [air], { treatment: 'slide' }, () => [], [given[i]]) : []
  })

  const all = [...pending.sort((a, b) => undercuts.indexOf(a.undercut) - undercuts.indexOf(b.undercut)), ...assigned]
  const { slides, total, proven } = chooseSlides(planning, all, choices)
  const { actions, crowded } = innerActionsFor(
    planning,
    all.flatMap(({ fitting }) => fitting ?? []),
  )
  const decisions = all
    .filter(({ undercut, treatment }) => undercut.group >= 0 || treatment === 'unsolved')
    .map(({ undercut, treatment, side, isChosen, stripping, cornerDepth, note }): Decision => {
      if (!crowded.includes(undercut)) return { undercut, treatment, side, isChosen, stripping, cornerDepth, note }
      const cure = 'Its lifter would meet another one. Move it, or open a window in the wall over it.'
      return { undercut, treatment: 'unsolved', side, isChosen, note: cure }
    })
  const blemishes = new Set(
    decisions
      .filter(({ treatment }) => treatment === 'flaw' || treatment === 'bump-off')
      .map(({ treatment }) => treatment),
  )
  const cost = actions.reduce(
    (sum, action) => sum + action.cost,
    total + BLEMISH * blemishes.size * parameters.actionCost,
  )
  return { decisions, actions: [...slides, ...actions], cost, proven, notes }
}

/** Chooses among the pending options, settles those decisions, and gives a slide for each direction. */
function chooseSlides(
  planning: Planning,
  all: Pending[],
  choices: Map<Undercut, Choice>,
): { slides: Slide[]; total: number; proven: boolean } {
  const sliding = all.filter(({ options }) => options)
  const { chosen, costs, total, proven } = cheapestSlides(
    sliding.map(({ options }) => options!),
    planning.parameters,
  )
  const splits = new Set<Undercut>()
  sliding.forEach((decision, i) => {
    const { shares } = chosen[i]
    const isPartial =
      chosen[i].isPartial ||
      decision.undercut.skin.some((p) => shares.every(({ direction }) => planning.rays.blocked(p, direction)))
    const cornerDepth = isPartial ? chosen[i].cornerDepth : undefined
    const isBore = shares.every(({ isRound }) => isRound) || choices.get(decision.undercut)?.treatment === 'core-pin'
    const isSplit = !isBore && shares.length > 1 && decision.undercut.mouths.length === 1
    if (isSplit) splits.add(decision.undercut)
    const count = shares.length > 1 ? `${shares.length} ` : ''
    const steel = isBore ? 'core pin' : isSplit ? 'split block' : 'slide'
    const note = count ? `${count}${steel}s form it.` : `A ${steel} forms it.`
    Object.assign(decision, { treatment: isBore ? 'core-pin' : isSplit ? 'split' : 'slide', cornerDepth, note })
    if (choices.get(decision.undercut)?.treatment === 'core-pin') for (const share of shares) share.isRound = true
    if (choices.get(decision.undercut)?.treatment === 'slide' && isBore) {
      for (const share of shares) share.isRound = false
      Object.assign(decision, { treatment: 'slide', note: 'A slide forms it.' })
    }
  })
  // Options list the share that sees most first, and it must be cut first: the others end on it.
  const slides = [
    ...new Set(
      chosen
        .toSorted((a, b) => b.shares.length - a.shares.length)
        .flatMap(({ shares }) => shares.map(({ direction }) => direction)),
    ),
  ].map((direction): Slide => {
    const shares = chosen.flatMap((option) => option.shares.filter((share) => share.direction === direction))
    return {
      kind: 'slide',
      direction,
      shares,
      depth: Math.max(...shares.map(({ depth }) => depth)),
      cost: costs.get(direction)!,
      isSplit: shares.some(({ undercut }) => splits.has(undercut)),
      width: Math.max(0, ...shares.map(({ undercut }) => choices.get(undercut)?.width ?? 0)),
    }
  })
  // A pin that crosses a split is cut before it, and the blocks close round it.
  return { slides: slides.sort((a, b) => Number(a.isSplit) - Number(b.isSplit)), total, proven }
}
