// A bounding-volume tree over boxes, each six numbers: min x, y, z, then max x, y, z.

export interface BoxTree {
  boxes: Float64Array
  /** The boxes along a space-filling curve. */
  order: Uint32Array
  /** A complete binary tree in heap order from node 1; leaf `leaves + i` holds the i-th run of `order`. */
  nodes: Float64Array
  leaves: number
}

const LEAF_SIZE = 4
const CELLS = 1024

/** Puts two zero bits between each of ten. */
function spread(x: number): number {
  x = (x | (x << 16)) & 0x030000ff
  x = (x | (x << 8)) & 0x0300f00f
  x = (x | (x << 4)) & 0x030c30c3
  return (x | (x << 2)) & 0x09249249
}

function include(into: Float64Array, i: number, from: Float64Array, j: number): void {
  for (let k = 0; k < 3; k++) {
    into[6 * i + k] = Math.min(into[6 * i + k], from[6 * j + k])
    into[6 * i + 3 + k] = Math.max(into[6 * i + 3 + k], from[6 * j + 3 + k])
  }
}

const emptyBoxes = (count: number): Float64Array =>
  new Float64Array(6 * count).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity))

export function boxTreeOf(boxes: Float64Array): BoxTree {
  const count = boxes.length / 6
  const all = emptyBoxes(1)
  for (let i = 0; i < count; i++) include(all, 0, boxes, i)
  const side = Math.max(all[3] - all[0], all[4] - all[1], all[5] - all[2]) || 1
  // The Morton code and the index share one number, so that the plain numeric sort does the work.
  const keys = new Float64Array(count).map((_, i) => {
    let code = 0
    for (let k = 0; k < 3; k++) {
      code |= spread((((boxes[6 * i + k] + boxes[6 * i + 3 + k]) / 2 - all[k]) / side) * (CELLS - 1)) << k
    }
    return (code >>> 1) * 2 ** 24 + i
  })
  const order = new Uint32Array(keys.sort().map((key) => key % 2 ** 24))
  const leaves = 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)))
  const nodes = emptyBoxes(2 * leaves)
  order.forEach((box, i) => include(nodes, leaves + Math.floor(i / LEAF_SIZE), boxes, box))
  for (let node = 2 * leaves - 1; node > 1; node--) include(nodes, node >> 1, nodes, node)
  return { boxes, order, nodes, leaves }
}

const meet = (a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): boolean =>
  a[i] <= b[j + 3] && a[i + 3] >= b[j] && a[i + 1] <= b[j + 4] && a[i + 4] >= b[j + 1] && a[i + 2] <= b[j + 5] && a[i + 5] >= b[j + 2] // prettier-ignore

/** Visits each box that meets `box`. */
export function searchBoxes(tree: BoxTree, box: ArrayLike<number>, visit: (index: number) => void, node = 1): void {
  const { boxes, order, nodes, leaves } = tree
  if (!meet(nodes, 6 * node, box, 0)) return
  if (node < leaves) {
    searchBoxes(tree, box, visit, 2 * node)
    return searchBoxes(tree, box, visit, 2 * node + 1)
  }
  const start = (node - leaves) * LEAF_SIZE
  for (let i = start; i < Math.min(start + LEAF_SIZE, order.length); i++)
    if (meet(boxes, 6 * order[i], box, 0)) visit(order[i])
}

/** Visits each pair of boxes that meet, once, for as long as `visit` returns true. Returns whether it got to the end. */
export function meetingPairs(
  { boxes, order, nodes, leaves }: BoxTree,
  visit: (i: number, j: number) => boolean,
): boolean {
  function descend(a: number, b: number): boolean {
    if (!meet(nodes, 6 * a, nodes, 6 * b)) return true
    if (a < leaves) {
      const [l, r] = [2 * a, 2 * b]
      return descend(l, r) && descend(l + 1, r + 1) && descend(l, r + 1) && (a === b || descend(l + 1, r))
    }
    const endA = Math.min((a - leaves + 1) * LEAF_SIZE, order.length)
    const endB = Math.min((b - leaves + 1) * LEAF_SIZE, order.length)
    for (let i = (a - leaves) * LEAF_SIZE; i < endA; i++) {
      for (let j = a === b ? i + 1 : (b - leaves) * LEAF_SIZE; j < endB; j++) {
        if (meet(boxes, 6 * order[i], boxes, 6 * order[j]) && !visit(order[i], order[j])) return false
      }
    }
    return true
  }
  return descend(1, 1)
}
