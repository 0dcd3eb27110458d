// Where each solid is at any moment of a result's steps.
import { Box3, MathUtils, Matrix4, Vector3 } from 'three'
import { stepGroups, type Step } from '../../src-worker/api'

/** How far a solid that travels for good is shown beyond the others, as a share of the whole's diagonal. */
const GAP = 0.24

/** The least and the greatest height of a box along a direction. */
function span(box: Box3, direction: Vector3): [number, number] {
  const middle = box.getCenter(new Vector3()).dot(direction)
  const half = box.getSize(new Vector3()).dot(new Vector3(...direction.toArray().map(Math.abs))) / 2
  return [middle - half, middle + half]
}

export class Opening {
  /** Each step takes one unit of time, which simultaneous steps share. */
  readonly duration: number
  private readonly starts: number[]
  private readonly distances: number[]

  /** `boxes` are those of the solids, closed, by name. */
  constructor(
    private readonly steps: Step[],
    boxes: Map<string, Box3>,
  ) {
    const groups = stepGroups(steps)
    this.duration = groups.length
    this.starts = groups.flatMap((group, start) => group.map(() => start))
    this.distances = steps.map(({ distance = 0 }) => distance)
    const whole = [...boxes.values()].reduce((all, box) => all.union(box), new Box3())
    const gap = GAP * whole.getSize(new Vector3()).length()
    const isForGood = (step: Step): boolean => step.distance === undefined && !step.hinge
    const directionOf = (step: Step): Vector3 => new Vector3(...step.direction).normalize()

    // Last step first: a solid must stop beyond all that leave the same way after it.
    for (let i = steps.length - 1; i >= 0; i--) {
      if (!isForGood(steps[i])) continue
      const direction = directionOf(steps[i])
      let [behind, front] = [Infinity, -Infinity]
      for (const [name, box] of boxes) {
        const [low, high] = span(box, direction)
        if (steps[i].move.includes(name)) behind = Math.min(behind, low)
        else if (!steps.slice(0, i).some((step) => isForGood(step) && step.move.includes(name))) {
          const later = steps.map((step, j) =>
            j > i && step.move.includes(name) ? this.distances[j] * directionOf(step).dot(direction) : 0,
          )
          front = Math.max(
            front,
            high +
              Math.max(
                0,
                later.reduce((sum, way) => sum + way, 0),
              ),
          )
        }
      }
      this.distances[i] = Math.max(0, front - behind) + gap
    }
  }

  /** `time` runs from 0, closed, to `duration`. */
  poseOf(name: string, time: number): Matrix4 {
    const pose = new Matrix4()
    this.steps.forEach(({ move, direction, hinge, degrees = 0 }, i) => {
      if (!move.includes(name)) return
      const done = MathUtils.smoothstep(time, this.starts[i], this.starts[i] + 1)
      const axis = new Vector3(...direction).normalize()
      if (!hinge) return pose.premultiply(new Matrix4().makeTranslation(axis.multiplyScalar(done * this.distances[i])))
      pose.premultiply(new Matrix4().makeTranslation(new Vector3(...hinge).negate()))
      pose.premultiply(new Matrix4().makeRotationAxis(axis, MathUtils.degToRad(done * degrees)))
      pose.premultiply(new Matrix4().makeTranslation(...hinge))
    })
    return pose
  }
}
