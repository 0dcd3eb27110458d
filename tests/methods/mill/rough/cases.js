// Shapes and tools for the roughing tests.
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { inlineJob } from '../../../../src-worker/job'
import { partOf } from '../../../../src-worker/mesh/part'
import { rough } from '../../../../src-worker/methods/mill/rough/method'
import { box, cylinder, Manifold, toMesh } from '../../../shapes/build'

export const pocket = (depth) =>
  toMesh(box([-60, 60], [-50, 50], [-40, 0]).subtract(box([-30, 30], [-20, 20], [-depth, 1])))

/** A drafted boss on a plate, with a slot, a blind hole and a wall thinner than the tolerance beside it. */
export const core = () =>
  toMesh(
    Manifold.union([box([-25, 25], [-20, 20], [-5, 0]), cylinder(14, [0, 14], 12), box([19, 19.01], [-8, 8], [0, 6])])
      .subtract(box([-2.2, 2.2], [-20, 0], [8, 15]))
      .subtract(cylinder(3.5, [3, 15]).translate([0, 6, 0])),
  )

/** Open towards -z, and deeper than the short tools. */
export const cavity = () =>
  toMesh(
    box([-25, 25], [-20, 20], [0, 35])
      .subtract(box([-19, 19], [-14, 14], [-1, 22]))
      .subtract(Manifold.sphere(9, 32).translate([6, 0, 22]))
      .add(cylinder(2, [8, 23], 3).translate([-10, 4, 0])),
  )

/** A block with hollows and bosses, some tilted, and settings that range to their limits. */
export function randomWork(seed) {
  const random = seededRandom(seed)
  const within = (low, high) => low + (high - low) * random()
  let solid = box([-22, 22], [-18, 18], [-25, -within(0, 15)])
  for (let i = 0; i < 9; i++) {
    const size = within(2, 11)
    const shapes = [
      Manifold.sphere(size, 20),
      cylinder(size, [-12, 12], size / 2, 20),
      Manifold.cube([size, 30, 20], true),
    ]
    const shape = shapes[i % 3].rotate([i % 2 ? within(0, 40) : 0, 0, within(0, 180)])
    const placed = shape.translate([within(-16, 16), within(-12, 12), -within(3, 12)])
    solid = random() < 0.35 ? solid.add(placed) : solid.subtract(placed)
  }
  const choices = {
    side: [0, 0, 1],
    allowance: seed % 3 ? within(0, 1) : 0,
    holderClearance: seed % 4 ? within(0, 2) : 0,
    stairHeight: within(1, 6),
    stepover: within(25, 45),
    rampAngle: within(2, 10),
    changeTime: 30,
    pattern: seed % 2 ? 'contour' : 'zigzag',
  }
  return { mesh: toMesh(solid), choices }
}

/** Long enough for anything, numbered by its diameter. */
export const tool = (diameter, more) => ({
  number: diameter,
  diameter,
  fluteLength: 60,
  depthOfCut: 30,
  stickout: 80,
  holderDiameter: 60,
  rpm: 6000,
  feed: 1000,
  ...more,
})

/** As near to no allowance, clearance or tolerance as the parameters go. */
export const exact = (tools, more) => ({
  library: JSON.stringify(tools),
  side: [0, 0, 1],
  allowance: 0,
  holderClearance: 0,
  tolerance: 0.005,
  stairHeight: 10,
  leftover: 0,
  ...more,
})

export const run = (mesh, choices = {}, name = 'part') =>
  rough.run(partOf(mesh, name), rough.schema.parse(choices), inlineJob)
export const figure = (result, key) => result.figures.find((other) => other.key === key).value
export const toolsUsed = (result) => result.details.operations.map(({ tool }) => tool)
