// Molds built by hand from boxes and cylinders, whose right verdicts are known.
import { IDENTITY } from '../../src-worker/geometry/frame'
import { resultOf } from '../../src-worker/result/result'
import { box, cylinder, Manifold, toMesh } from '../shapes/build'

export const UP = [0, 0, 1]
export const BLOCK = box([-30, 30], [-30, 30], [-15, 25])
const LOWER = box([-30, 30], [-30, 30], [-15, 0])

/** The core is what the part and the `actions` leave of `coreStock`, and the cavity is the rest of the block. */
export function moldOf(part, coreStock, steps, actions = {}) {
  const core = Manifold.difference([coreStock, part, ...Object.values(actions)])
  const cavity = Manifold.difference([BLOCK, coreStock, part, ...Object.values(actions)])
  const solids = Object.entries({ part, cavity, core, ...actions }).map(([name, solid]) => ({
    name,
    role: name.replace(/-\d+$/, ''),
    mesh: toMesh(solid),
  }))
  return resultOf(IDENTITY, { whole: toMesh(BLOCK), solids, steps })
}

/** A cap that stands on z = 0, open below, around `hollow`. `extra` is added inside it. */
export function capMold(outer, hollow, extra, ejection, actions) {
  const part = outer.subtract(hollow).add(extra)
  return moldOf(part, LOWER.add(hollow), [{ move: ['cavity'], direction: UP }, ...ejection], actions)
}

export const ROUND = [cylinder(20, [0, 14], 20, 96), cylinder(14, [0, 12], 14, 96)]
export const SQUARE = [box([-18, 18], [-18, 18], [0, 14]), box([-14, 14], [-14, 14], [0, 12])]
export const ringBead = (depth) => cylinder(15, [3, 5], 15, 96).subtract(cylinder(14 - depth, [2, 6], 14 - depth, 96))

/**
 * A hook 1 mm deep on the +x wall, and a lifter under it whose rod leans in by `lean` degrees as it rises from `foot`.
 * The lifter moves in by `retreat` while it rises 12 mm.
 */
export function lifterMold({ lean = 10, foot = -15, retreat = 12 * Math.tan((lean * Math.PI) / 180) } = {}) {
  const hook = box([13, 15], [-2, 2], [3, 5])
  const slope = Math.tan((lean * Math.PI) / 180)
  const rod = box([11, 18], [-3, 3], [foot, 12]).warp((p) => void (p[0] -= slope * p[2]))
  const lifter = rod.intersect(LOWER.add(SQUARE[1])).subtract(hook)
  const ejection = [
    { move: ['part', 'lifter-1'], direction: UP, distance: 12 },
    { move: ['lifter-1'], direction: [-1, 0, 0], distance: retreat, simultaneous: true },
    { move: ['part'], direction: UP },
  ]
  return capMold(...SQUARE, hook, ejection, { 'lifter-1': lifter })
}
