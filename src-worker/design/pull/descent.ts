import { ringAround } from '../../geometry/sphere'
import type { Vec3 } from '../../geometry/vec3'
import type { Task } from '../../job'
import { trappedArea } from '../../visibility/sweep'
import type { SweepScene } from '../../visibility/sweep-scene'

export interface Estimate {
  direction: Vec3
  /** Trapped area, in mm². */
  area: number
}

interface Descents {
  scene: SweepScene
  starts: Vec3[]
  /** The first step, in radians. */
  step: number
  /** A direction fixed in the part, which the pattern of steps is turned towards. */
  towards: Vec3
}

const FINEST_STEP = 2e-3
const MOST_MOVES = 14

/** From each start, a pattern search for the nearby direction with the least trapped area. */
export const descentTask: Task<Descents, Estimate[]> = {
  name: 'descend-to-pull',
  run: ({ scene, starts, step: firstStep, towards }) =>
    starts.map((direction) => {
      let best = { direction, area: trappedArea(scene, direction) }
      for (let move = 0, step = firstStep; move < MOST_MOVES && step > FINEST_STEP && best.area > 0; move++) {
        const before = best
        for (const next of ringAround(before.direction, step, 5 + (move % 2), towards)) {
          const area = trappedArea(scene, next)
          if (area < best.area) best = { direction: next, area }
        }
        if (best === before) step /= 2.5
      }
      return best
    }),
}
