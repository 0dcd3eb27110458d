// Weighted sparse least squares, by the normal equations. These square the condition number: keep weights within 1e8.
import { cholesky } from './sparse-cholesky'
import { Triplets } from './sparse-matrix'

export interface LeastSquaresFactor {
  /** The best x, given one target for each row in the order in which the rows were added. */
  solve(targets: ArrayLike<number>): Float64Array
}

/** Minimises Σ weight·(row·x − target)². The rows are factored once and serve any number of targets. */
export class LeastSquares {
  private readonly starts = [0]
  private readonly columns: number[] = []
  private readonly values: number[] = []
  private readonly weights: number[] = []

  constructor(readonly unknowns: number) {}

  get rows(): number {
    return this.weights.length
  }

  /** Adds the row Σ values[k]·x[columns[k]] and returns its index. A column may repeat. */
  addRow(columns: ArrayLike<number>, values: ArrayLike<number>, weight = 1): number {
    for (let k = 0; k < columns.length; k++) {
      this.columns.push(columns[k])
      this.values.push(values[k])
    }
    this.starts.push(this.columns.length)
    return this.weights.push(weight) - 1
  }

  /** Throws a `SingularError` if the rows leave some unknown free. */
  factor(): LeastSquaresFactor {
    const { unknowns, rows, starts, columns, values, weights } = this
    const normal = new Triplets(unknowns)
    for (let row = 0; row < rows; row++)
      for (let a = starts[row]; a < starts[row + 1]; a++)
        for (let b = starts[row]; b < starts[row + 1]; b++)
          if (columns[a] >= columns[b]) normal.add(columns[a], columns[b], weights[row] * values[a] * values[b])
    const factor = cholesky(normal.matrix())
    return {
      solve(targets) {
        if (targets.length !== rows) throw new RangeError(`There are ${targets.length} targets for ${rows} rows.`)
        const b = new Float64Array(unknowns)
        for (let row = 0; row < rows; row++)
          for (let at = starts[row]; at < starts[row + 1]; at++)
            b[columns[at]] += weights[row] * values[at] * targets[row]
        return factor.solve(b)
      },
    }
  }
}
