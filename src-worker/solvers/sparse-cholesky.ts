// Multifrontal Cholesky: runs of columns with the same pattern are eliminated together, in a small dense matrix.
import type { SymmetricMatrix } from './sparse-matrix'
import { dissectionOrder } from './sparse-ordering'

export interface Factor {
  /** The x with A·x = b, in a new array. */
  solve(b: ArrayLike<number>): Float64Array
  /** How many numbers the factor holds. */
  entries: number
}

/** The matrix is singular or indefinite. For a Laplacian, some connected part has no anchored unknown. */
export class SingularError extends Error {
  override name = 'SingularError'
  constructor(readonly unknown: number) {
    super(`The matrix is not positive definite at unknown ${unknown}.`)
  }
}

/** A pivot that has shrunk to this share of its diagonal entry is rounding noise. */
const LEAST_PIVOT = 1e-12

/** `width` columns of the factor, by rows. The first `width` of `rows` are those columns themselves. */
interface Panel {
  rows: Int32Array
  width: number
  values: Float64Array
}

/** What a front leaves to its parent: a lower triangle, packed by rows. */
interface Update {
  rows: Int32Array
  values: Float64Array
}

const rowStart = (i: number): number => (i * (i + 1)) >>> 1

/** Factors a symmetric positive definite matrix, or throws a `SingularError`. */
export function cholesky(matrix: SymmetricMatrix): Factor {
  const { size, starts, columns, values } = matrix
  const order = dissectionOrder(matrix)
  const rank = new Int32Array(size)
  order.forEach((v, k) => (rank[v] = k))
  const { parent, counts } = eliminationTree(matrix, order, rank)

  const panels: Panel[] = []
  const updates = new Map<number, Update[]>()
  const slot = new Int32Array(size)
  const seenBy = new Int32Array(size).fill(-1)
  const front = new Float64Array(rowStart(counts.reduce((a, b) => Math.max(a, b), 0)))
  for (let first = 0, end = 1; first < size; first = end++) {
    while (end < size && parent[end - 1] === end && counts[end - 1] === counts[end] + 1) end++
    const width = end - first

    // The front's rows are those of its own columns and of its children's updates.
    const rows = new Int32Array(counts[first])
    const children: Update[] = []
    let height = 0
    const take = (row: number): void => {
      if (row >= first && seenBy[row] !== first) seenBy[(rows[height++] = row)] = first
    }
    for (let j = first; j < end; j++) {
      take(j)
      for (let at = starts[order[j]]; at < starts[order[j] + 1]; at++) take(rank[columns[at]])
      for (const child of updates.get(j) ?? []) children.push(child)
      updates.delete(j)
    }
    for (const child of children) child.rows.forEach(take)
    rows.sort().forEach((row, k) => (slot[row] = k))

    front.fill(0, 0, rowStart(height))
    const floors: number[] = []
    for (let j = first; j < end; j++) {
      for (let at = starts[order[j]]; at < starts[order[j] + 1]; at++)
        if (rank[columns[at]] >= j) front[rowStart(slot[rank[columns[at]]]) + j - first] += values[at]
      floors.push(LEAST_PIVOT * Math.abs(front[rowStart(j - first) + j - first]))
    }
    for (const child of children) addUpdate(front, child, slot)

    const panel = { rows, width, values: eliminate(front, height, floors, order.subarray(first, end)) }
    panels.push(panel)
    if (height === width) continue
    const siblings = updates.get(rows[width]) ?? []
    siblings.push(remainder(front, panel))
    updates.set(rows[width], siblings)
  }

  return {
    entries: panels.reduce((sum, panel) => sum + panel.values.length, 0),
    solve(b) {
      if (b.length !== size) throw new RangeError(`The right-hand side has ${b.length} entries, not ${size}.`)
      const y = new Float64Array(size)
      for (let k = 0; k < size; k++) y[k] = b[order[k]]
      substitute(panels, y)
      return y.map((_, v) => y[rank[v]])
    },
  }
}

/** For each column of the factor, the first row below the diagonal and the number of entries. */
function eliminationTree(
  { size, starts, columns }: SymmetricMatrix,
  order: Int32Array,
  rank: Int32Array,
): { parent: Int32Array; counts: Int32Array } {
  const parent = new Int32Array(size).fill(-1)
  const counts = new Int32Array(size).fill(1)
  const seenBy = new Int32Array(size).fill(-1)
  for (let i = 0; i < size; i++)
    for (let at = starts[order[i]]; at < starts[order[i] + 1]; at++)
      for (let j = rank[columns[at]]; j < i && seenBy[j] !== i; j = parent[j]) {
        if (parent[j] < 0) parent[j] = i
        seenBy[j] = i
        counts[j]++
      }
  return { parent, counts }
}

function addUpdate(front: Float64Array, { rows, values }: Update, slot: Int32Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rowStart(slot[rows[i]])
    for (let j = 0; j <= i; j++) front[start + slot[rows[j]]] += values[at++]
  }
}

/** The factor's columns for the front's leading `unknowns`. Each pivot must stay above its floor. */
function eliminate(front: Float64Array, height: number, floors: number[], unknowns: Int32Array): Float64Array {
  const width = unknowns.length
  const values = new Float64Array(height * width)
  for (let i = 0; i < height; i++)
    for (let j = 0; j <= i && j < width; j++) {
      const [a, b] = [i * width, j * width]
      let sum = front[rowStart(i) + j]
      for (let k = 0; k < j; k++) sum -= values[a + k] * values[b + k]
      if (j < i) values[a + j] = sum / values[b + j]
      else if (sum > floors[j]) values[a + j] = Math.sqrt(sum)
      else throw new SingularError(unknowns[j])
    }
  return values
}

/** The Schur complement. Most of the time goes here, so four sums share each load. */
function remainder(front: Float64Array, { rows, width, values }: Panel): Update {
  const left = new Float64Array(rowStart(rows.length - width))
  for (let i = width, at = 0; i < rows.length; i++) {
    const [a, start] = [i * width, rowStart(i)]
    let j = width
    for (; j + 3 <= i; j += 4) {
      let s0 = front[start + j]
      let s1 = front[start + j + 1]
      let s2 = front[start + j + 2]
      let s3 = front[start + j + 3]
      for (let k = 0, b = j * width; k < width; k++, b++) {
        const value = values[a + k]
        s0 -= value * values[b]
        s1 -= value * values[b + width]
        s2 -= value * values[b + 2 * width]
        s3 -= value * values[b + 3 * width]
      }
      left[at++] = s0
      left[at++] = s1
      left[at++] = s2
      left[at++] = s3
    }
    for (; j <= i; j++) {
      let sum = front[start + j]
      for (let k = 0; k < width; k++) sum -= values[a + k] * values[j * width + k]
      left[at++] = sum
    }
  }
  return { rows: rows.subarray(width), values: left }
}

/** Solves L·Lᵀ·x = y in place. */
function substitute(panels: Panel[], y: Float64Array): void {
  for (const { rows, width, values } of panels)
    for (let i = 0, first = rows[0]; i < rows.length; i++) {
      let sum = y[rows[i]]
      for (let k = 0; k < i && k < width; k++) sum -= values[i * width + k] * y[first + k]
      y[rows[i]] = i < width ? sum / values[i * width + i] : sum
    }
  for (let p = panels.length - 1; p >= 0; p--) {
    const { rows, width, values } = panels[p]
    for (let i = rows.length - 1, first = rows[0]; i >= 0; i--) {
      if (i < width) y[rows[i]] /= values[i * width + i]
      const x = y[rows[i]]
      for (let k = 0; k < i && k < width; k++) y[first + k] -= values[i * width + k] * x
    }
  }
}
