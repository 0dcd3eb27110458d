/** The place in ascending `values` of the first that is not below `x`. */
export function firstNotBelow(values: ArrayLike<number>, x: number): number {
  let [low, high] = [0, values.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (values[middle] < x) low = middle + 1
    else high = middle
  }
  return low
}

/**
 * A sum of cubics, each of which holds between two knots. A nearly flat facet has huge coefficients over a tiny
 * stretch, which a running sum would never quite lose again. So each cubic is kept in the nodes of a segment tree that
 * cover just its stretch, written about their left ends, and is handed down to the leaves at the end.
 */
export class CubicSpline {
  private readonly leaves: number
  /** Four coefficients to a node, constant first. */
  private readonly nodes: Float64Array

  /** `knots` ascend strictly. Piece i runs from knot i to knot i + 1; the last has no length. */
  constructor(readonly knots: Float64Array) {
    this.leaves = 2 ** Math.ceil(Math.log2(knots.length))
    this.nodes = new Float64Array(8 * this.leaves)
  }

  /** Adds c0 + c1 s + c2 s² + c3 s³, with s = x − `about`, to the pieces from `from` to before `to`. */
  add(from: number, to: number, about: number, c0: number, c1: number, c2: number, c3: number): void {
    const { leaves, knots } = this
    for (let left = from + leaves, right = to + leaves, up = 0; left < right; left >>= 1, right >>= 1, up++) {
      if (left & 1) this.addAt(left, knots[(left++ << up) - leaves] - about, c0, c1, c2, c3)
      if (right & 1) this.addAt(--right, knots[(right << up) - leaves] - about, c0, c1, c2, c3)
    }
  }

  /** Once, after the last `add`. */
  finish(): this {
    const { leaves, knots, nodes: n } = this
    for (let node = 1; node < leaves; node++) {
      const width = leaves >> (31 - Math.clz32(node))
      const [first, i] = [node * width - leaves, 4 * node]
      if (first >= knots.length) continue
      this.addAt(2 * node, 0, n[i], n[i + 1], n[i + 2], n[i + 3])
      const middle = first + width / 2
      if (middle < knots.length)
        this.addAt(2 * node + 1, knots[middle] - knots[first], n[i], n[i + 1], n[i + 2], n[i + 3])
    }
    return this
  }

  /** At a knot, the piece that starts there. */
  at(x: number): number {
    const { knots, nodes: n } = this
    const next = firstNotBelow(knots, x)
    const piece = knots[next] === x ? next : Math.max(0, next - 1)
    const s = x - knots[piece], i = 4 * (this.leaves + piece) // prettier-ignore
    return n[i] + s * (n[i + 1] + s * (n[i + 2] + s * n[i + 3]))
  }

  /** The local minima strictly between knots. */
  dips(): number[] {
    const { knots, nodes: n } = this
    const found: number[] = []
    for (let piece = 0; piece + 1 < knots.length; piece++) {
      const i = 4 * (this.leaves + piece)
      const root = Math.sqrt(n[i + 2] ** 2 - 3 * n[i + 3] * n[i + 1])
      // The root of the derivative at which it rises, in whichever form does not cancel.
      const s = n[i + 2] > 0 ? -n[i + 1] / (n[i + 2] + root) : (root - n[i + 2]) / (3 * n[i + 3])
      if (s > 0 && knots[piece] + s < knots[piece + 1]) found.push(knots[piece] + s)
    }
    return found
  }

  private addAt(node: number, s: number, c0: number, c1: number, c2: number, c3: number): void {
    const { nodes } = this
    nodes[4 * node] += c0 + s * (c1 + s * (c2 + s * c3))
    nodes[4 * node + 1] += c1 + s * (2 * c2 + 3 * s * c3)
    nodes[4 * node + 2] += c2 + 3 * s * c3
    nodes[4 * node + 3] += c3
  }
}
