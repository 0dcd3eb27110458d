// A result's steps in words.
import type { Step } from '../../src-worker/api'
import { quantity } from '../controls/format'

const namesText = (names: string[]): string =>
  names.length > 3 ? `${names.slice(0, 2).join(', ')} and ${names.length - 2} more` : names.join(', ')

function leadText({ move, distance, hinge, degrees = 0 }: Step): string {
  const who = namesText(move)
  if (hinge) return `Turn ${who} by ${quantity(Math.abs(degrees), '°')}`
  return distance === undefined ? `Take off ${who}` : `Move ${who} by ${quantity(distance, 'mm')}`
}

/** Of a step and those that are simultaneous with it, which are told as one. */
export function stepText(group: Step[]): string {
  const [lead, ...others] = group
  const ways = others.map(({ distance = 0 }) => distance)
  const [least, most] = [Math.min(...ways), Math.max(...ways)].map((way) => quantity(way, 'mm'))
  const meanwhile = `${namesText(others.flatMap(({ move }) => move))} by ${least === most ? '' : 'up to '}${most}`
  const flex = Math.max(...group.map((step) => step.flex ?? 0))
  return [
    leadText(lead),
    others.length > 0 && `, and at the same time ${meanwhile}`,
    flex > 0 && `; the part gives way by ${quantity(flex, 'mm')}`,
  ]
    .filter(Boolean)
    .join('')
}
