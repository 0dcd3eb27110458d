// Symmetric sparse matrices, assembled entry by entry.

/** Both triangles, by rows: row i is `columns` and `values` from `starts[i]` up to `starts[i + 1]`, in no order. */
export interface SymmetricMatrix {
  size: number
  starts: Int32Array
  columns: Int32Array
  values: Float64Array
}

/** Collects the entries of a symmetric matrix. Entries at the same place add up. */
export class Triplets {
  private readonly places: number[] = []
  private readonly values: number[] = []

  constructor(readonly size: number) {}

  /** Adds `value` at (i, j) and, off the diagonal, at (j, i) too: give each pair once. */
  add(i: number, j: number, value: number): void {
    if (!(i >= 0 && i < this.size && j >= 0 && j < this.size && Number.isFinite(value)))
      throw new RangeError(`The entry ${value} at (${i}, ${j}) does not fit a matrix of size ${this.size}.`)
    this.places.push(i, j)
    this.values.push(value)
  }

  /** Adds the matrix of weight·(xi − xj)²: one edge of a Laplacian. */
  addSpring(i: number, j: number, weight: number): void {
    if (i === j) return
    this.add(i, i, weight)
    this.add(j, j, weight)
    this.add(i, j, -weight)
  }

  matrix(): SymmetricMatrix {
    const { size, places } = this
    const starts = new Int32Array(size + 1)
    for (let at = 0; at < places.length; at += 2) {
      starts[places[at] + 1]++
      if (places[at] !== places[at + 1]) starts[places[at + 1] + 1]++
    }
    for (let i = 0; i < size; i++) starts[i + 1] += starts[i]
    const [columns, values, ends] = [new Int32Array(starts[size]), new Float64Array(starts[size]), starts.slice()]
    const put = (i: number, j: number, value: number): void => {
      columns[ends[i]] = j
      values[ends[i]++] = value
    }
    this.values.forEach((value, k) => {
      put(places[2 * k], places[2 * k + 1], value)
      if (places[2 * k] !== places[2 * k + 1]) put(places[2 * k + 1], places[2 * k], value)
    })

    // Sum the repeats of each row, in place.
    const slotOf = new Int32Array(size).fill(-1)
    let kept = 0
    for (let i = 0; i < size; i++) {
      const first = kept
      for (let at = starts[i]; at < ends[i]; at++) {
        const j = columns[at]
        if (slotOf[j] >= first) values[slotOf[j]] += values[at]
        else {
          slotOf[j] = kept
          columns[kept] = j
          values[kept++] = values[at]
        }
      }
      starts[i] = first
    }
    starts[size] = kept
    return { size, starts, columns: columns.slice(0, kept), values: values.slice(0, kept) }
  }
}

/** The product A·x. */
export function multiply({ size, starts, columns, values }: SymmetricMatrix, x: ArrayLike<number>): Float64Array {
  const product = new Float64Array(size)
  for (let i = 0; i < size; i++)
    for (let at = starts[i]; at < starts[i + 1]; at++) product[i] += values[at] * x[columns[at]]
  return product
}
