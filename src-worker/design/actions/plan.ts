// The third stage of a mold: one treatment for each undercut, the cheapest that applies, and the actions that follow.
import { directionInto } from '../../geometry/frame'
import { significant } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import { RayCaster } from '../../spatial/ray-caster'
import type { Treatment } from '../details-schema'
import { STRAIN_PERCENT } from '../materials-schema'
import type { MoldParameters } from '../schema'
import { flawDepthOf, type PlacedPart } from '../setup'
import type { Undercut } from '../undercuts/undercuts'
import { ACTION_INSET, type Decision, type Plan, type Planning, type Slide } from './action'
import { strippingOf, type Stripping } from './bump-off'
import { airOver, choicesFor, type Choice } from './choices'
import { levelled, Ways, type Way } from './directions'
import { fittingFor, innerActionsFor, type Fitting } from './lifters'
import { slideOptions, type SlideOption } from './slide-options'
import { cheapestSlides } from './slide-selection'

/** A decision whose slides or bar are still to be chosen together with the others'. */
interface Pending extends Decision {
  options?: SlideOption[]
  fitting?: Fitting
}

/** How many directions that other undercuts suggest are tried on each, so that they may share a slide. */
const BORROWED_WAYS = 8
/** In costs of one slide. A flaw changes the part and a bump-off strains it, so a pull with neither is a little better. */
const BLEMISH = 0.02

/** In flaw depths. Where no steel reaches an undercut this shallow, the part is stripped even without a ramp, under a caveat. */
const SCUFF_DEPTH = 2.5

const mm = (length: number): string => `${significant(length, 2)} mm`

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
  const suggested = new Map(plain.flatMap(({ set, decided }) => (decided ? [] : set.map((one) => [one, ways.suggestedBy(one)] as const)))) // prettier-ignore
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
  const blemishes = new Set(decisions.filter(({ treatment }) => treatment === 'flaw' || treatment === 'bump-off').map(({ treatment }) => treatment)) // prettier-ignore
  const cost = actions.reduce(
    (sum, action) => sum + action.cost,
    total + BLEMISH * blemishes.size * parameters.actionCost,
  )
  return { decisions, actions: [...slides, ...actions], cost, proven, notes }
}

function decisionOn(undercut: Undercut, treatment: Treatment, note: string, choice?: Choice): Decision {
  const isInside = undercut.mouths.flat().every(({ half }) => half === 'core')
  return { undercut, treatment, side: isInside ? 'inside' : 'outside', isChosen: choice !== undefined, note }
}

function bumpOff(undercut: Undercut, { half, strain, objection }: Stripping, choice?: Choice): Decision {
  const note = `The part is stripped over ${mm(undercut.depth)}, which stretches it by ${significant(strain, 2)}%.`
  const risk = objection ? ` It may tear, as ${objection}.` : ''
  return { ...decisionOn(undercut, 'bump-off', note + risk, choice), stripping: { half, strain, isRisky: !!objection } }
}

/** A fill or a bump-off for a set of like undercuts, or the verdict that nothing is allowed to form them. */
function withoutSteel(planning: Planning, set: Undercut[], choice?: Choice): Decision[] | undefined {
  const { parameters, flawDepth } = planning
  const wanted = choice?.treatment
  const all = (treatment: Treatment, note: (undercut: Undercut) => string): Decision[] =>
    set.map((undercut) => decisionOn(undercut, treatment, note(undercut), choice))
  const isFlaw = set.every(({ fillDepth }) => fillDepth <= flawDepth)
  // An undercut that is no wider than noise has no points to aim an action at.
  const isNoise = set.some(({ points }) => points.length === 0)
  if (wanted === 'flaw' || (isFlaw && (isNoise || (!wanted && !choice?.direction))))
    return all('flaw', ({ fillDepth }) => isFlaw ? `It is only ${mm(fillDepth)} deep, and is filled.` : 'It is filled, as you chose.') // prettier-ignore
  if (parameters.undercuts === 'fill' && !wanted) return all('flaw', () => 'It is filled, as all undercuts are.')
  if (!isNoise && set[0].mouths.length === 0)
    return all('unsolved', () => 'It has no opening. Open it to the outside, or make it solid.')

  const strippings = !wanted || wanted === 'bump-off' ? set.map((undercut) => strippingOf(planning, undercut)) : []
  if (strippings.length && strippings.every((one) => one && (wanted || (!one.objection && !choice?.direction)))) {
    return set.map((undercut, i) => bumpOff(undercut, strippings[i]!, choice))
  }
  if (wanted === 'bump-off')
    return all('unsolved', () => 'It cannot be stripped: the material is rigid, or steel passes through the part here.')
  if (isNoise) return all('unsolved', () => 'Two edges overlap by a hair along the pull. Move them apart.')
  if (parameters.kind === 'two-piece') return all('unsolved', () => 'It needs a side action. Allow one, or remove it.')
  return undefined
}

/** Slides where they go straight at all of a set of like undercuts; else lifters; else whatever reaches each. */
function withSteel(
  planning: Planning,
  set: Undercut[],
  choice: Choice | undefined,
  waysFor: (undercut: Undercut) => Way[],
  forSlides?: Way[],
  splits?: Way[],
): Pending[] {
  const wanted = choice?.treatment
  const isInner = wanted === 'lifter' || wanted === 'insert'
  const options = set.map((undercut) => {
    const all = isInner ? [] : slideOptions(planning, undercut, forSlides ?? waysFor(undercut), splits)
    const suiting = all.filter(({ shares }) => (wanted === 'split') === shares.length > 1)
    return wanted && (suiting.length || wanted === 'split') ? suiting : all
  })
  const areDirect = options.every((list) => list.some(({ isDirect }) => isDirect || forSlides))
  const fittings = set.map((undercut, i) =>
    areDirect || (wanted && !isInner) || (!isInner && options[i].length && isOnOutline(undercut))
      ? undefined
      : fittingFor(planning, undercut, waysFor(undercut), choice),
  )
  const allSlide = !fittings.every(Boolean) && options.every(({ length }) => length)
  return set.map((undercut, i): Pending => {
    const fitting = fittings[i]
    if (fitting && !allSlide) {
      const { kind, half } = fitting.request
      const note = kind === 'insert' ? 'A loose insert forms it, as you chose.' : `A lifter in the ${half} forms it.`
      return { ...decisionOn(undercut, kind, note, choice), side: 'inside', fitting, cornerDepth: fitting.cornerDepth }
    }
    if (options[i].length) return { ...decisionOn(undercut, 'slide', '', choice), side: 'outside', options: options[i] }
    const stripping = !choice && undercut.depth <= SCUFF_DEPTH * planning.flawDepth && strippingOf(planning, undercut)
    if (stripping && stripping.strain <= STRAIN_PERCENT[planning.parameters.material])
      return bumpOff(undercut, stripping)
    return decisionOn(undercut, 'unsolved', cureFor(planning, undercut, choice), choice)
  })
}

/** Whether it opens mostly beyond the part's outline, where a slide has nothing to pass. */
function isOnOutline({ mouths }: Undercut): boolean {
  const edges = mouths.flat()
  return edges.reduce((sum, { half, length }) => sum + (half === 'either' ? length : -length), 0) > 0
}

function cureFor(planning: Planning, undercut: Undercut, choice?: Choice): string {
  if (undercut.group < 0) return 'These faces were given to a slide that cannot leave them. Aim it otherwise.'
  if (choice?.treatment || choice?.direction)
    return `The chosen ${choice.treatment?.replace('-', ' ') ?? 'direction'} cannot free it. Choose another.`
  const stripping = strippingOf(planning, undercut)
  const isRing =
    undercut.mouths.length === 1 && !undercut.facing && undercut.mouths[0].every(({ half }) => half === 'core')
  if (isRing && stripping?.objection)
    return `It runs all round the inside, and cannot be stripped, as ${stripping.objection}. Make it shallower with a ramp, use a softer material, or break it into short hooks.`
  return 'No slide sees all of it, and no lifter has room. Open it in a straight line to the outside, or put a window in the wall over it.'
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
    const isPartial = chosen[i].isPartial || decision.undercut.skin.some((p) => shares.every(({ direction }) => planning.rays.blocked(p, direction))) // prettier-ignore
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
  const slides =
    [...new Set(chosen.toSorted((a, b) => b.shares.length - a.shares.length).flatMap(({ shares }) => shares.map(({ direction }) => direction)))] // prettier-ignore
      .map((direction): Slide => {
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
