// A result's steps in words.
import { groupedBy, type Step } from '../../src-worker/api'
import { quantity } from '../controls/format'

const namesText = (names: string[]): string =>
  names.length > 3 ? `${names.slice(0, 2).join(', ')} and ${names.length - 2} more` : names.join(', ')

function leadText({ move, distance, hinge, degrees = 0 }: Step): string {
  const who = namesText(move)
  if (hinge) return `Turn ${who} by ${quantity(Math.abs(degrees), '°')}`
  return distance === undefined ? `Take off ${who}` : `Move ${who} by ${quantity(distance, 'mm')}`
}

/** Of a step and those that are simultaneous with it. Solids that go equally far are named together. */
export function stepText(group: Step[]): string {
  const [lead, ...others] = group
  const way = ({ distance = 0 }: Step): string => quantity(distance, 'mm')
  const meanwhile = groupedBy(others, way).map(
    (alike) => `${namesText(alike.flatMap(({ move }) => move))} by ${way(alike[0])}`,
  )
  const flex = Math.max(...group.map((step) => step.flex ?? 0))
  return [
    leadText(lead),
    meanwhile.length > 0 && `, and at the same time ${meanwhile.join(', and ')}`,
    flex > 0 && `; the part gives way by ${quantity(flex, 'mm')}`,
  ]
    .filter(Boolean)
    .join('')
}
