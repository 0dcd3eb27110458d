// How steps combine. The verifier, the viewer and the reports read them in the same way.
import { along, unit, type Vec3 } from '../geometry/vec3'
import type { Step } from './result'

/** The steps in order, with those that run at the same time in one list. */
export function stepGroups(steps: Step[]): Step[][] {
  const groups: Step[][] = []
  for (const step of steps) {
    if (step.simultaneous && groups.length) groups[groups.length - 1].push(step)
    else groups.push([step])
  }
  return groups
}

/** How far the straight steps that have a distance carry a solid, all told. */
export const shiftOf = (steps: Step[], name: string): Vec3 =>
  steps
    .filter(({ move, hinge }) => !hinge && move.includes(name))
    .reduce((shift: Vec3, { direction, distance = 0 }) => along(shift, unit(direction), distance), [0, 0, 0])
