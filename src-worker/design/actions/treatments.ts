// The treatment of one set of like undercuts: the cheapest that applies, or the one that the designer chose.
import { significant } from '../../geometry/scalar'
import type { Treatment } from '../details-schema'
import { STRAIN_PERCENT } from '../materials-schema'
import { lengthOn } from '../undercuts/borders'
import type { Undercut } from '../undercuts/undercuts'
import type { Decision, Planning } from './action'
import { strippingOf, type Stripping } from './bump-off'
import type { Choice } from './choices'
import type { Way } from './directions'
import { fittingFor, type Fitting } from './lifters'
import { slideOptions, type SlideOption } from './slide-options'

/** A decision whose slides or bar are still to be chosen together with the others'. */
export interface Pending extends Decision {
  options?: SlideOption[]
  fitting?: Fitting
}

/**
 * In flaw depths. Where no steel reaches an undercut this shallow, the part is stripped even without a ramp, under a
 * caveat.
 */
const SCUFF_DEPTH = 2.5

const mm = (length: number): string => `${significant(length, 2)} mm`

export function decisionOn(undercut: Undercut, treatment: Treatment, note: string, choice?: Choice): Decision {
  const isInside = undercut.mouths.flat().every(({ half }) => half === 'core')
  return { undercut, treatment, side: isInside ? 'inside' : 'outside', isChosen: choice !== undefined, note }
}

function bumpOff(undercut: Undercut, { half, strain, objection }: Stripping, choice?: Choice): Decision {
  const note = `The part is stripped over ${mm(undercut.depth)}, which stretches it by ${significant(strain, 2)}%.`
  const risk = objection ? ` It may tear, as ${objection}.` : ''
  return { ...decisionOn(undercut, 'bump-off', note + risk, choice), stripping: { half, strain, isRisky: !!objection } }
}

/** A fill or a bump-off for a set of like undercuts, or the verdict that nothing is allowed to form them. */
export function withoutSteel(planning: Planning, set: Undercut[], choice?: Choice): Decision[] | undefined {
  const { parameters, flawDepth } = planning
  const wanted = choice?.treatment
  const all = (treatment: Treatment, note: (undercut: Undercut) => string): Decision[] =>
    set.map((undercut) => decisionOn(undercut, treatment, note(undercut), choice))
  const isFlaw = set.every(({ fillDepth }) => fillDepth <= flawDepth)
  // An undercut that is no wider than noise has no points to aim an action at.
  const isNoise = set.some(({ points }) => points.length === 0)
  if (wanted === 'flaw' || (isFlaw && (isNoise || (!wanted && !choice?.direction))))
    return all('flaw', ({ fillDepth }) =>
      isFlaw ? `It is only ${mm(fillDepth)} deep, and is filled.` : 'It is filled, as you chose.',
    )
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
export function withSteel(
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
  const fittings = set.map((undercut) =>
    areDirect || (wanted && !isInner) || (!isInner && isOnOutline(undercut))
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
    if (options[i].length)
      return {
        ...decisionOn(undercut, 'slide', '', choice),
        side: 'outside',
        options: areDirect && !forSlides ? options[i].filter(({ isAskew }) => !isAskew) : options[i],
      }
    const stripping = !choice && undercut.depth <= SCUFF_DEPTH * planning.flawDepth && strippingOf(planning, undercut)
    if (stripping && stripping.strain <= STRAIN_PERCENT[planning.parameters.material])
      return bumpOff(undercut, stripping)
    return decisionOn(undercut, 'unsolved', cureFor(planning, undercut, choice), choice)
  })
}

/** Whether it opens mostly beyond the part's outline, where a slide has nothing to pass. */
function isOnOutline({ mouths }: Undercut): boolean {
  const edges = mouths.flat()
  return lengthOn(edges, 'either') > lengthOn(edges, 'core') + lengthOn(edges, 'cavity')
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
