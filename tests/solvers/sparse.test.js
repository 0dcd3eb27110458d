import { describe, expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { cholesky, LeastSquares, multiply, SingularError, Triplets } from '../../src-worker/solvers/sparse'

const filled = (length, value) => Array.from({ length }, (_, i) => value(i))
const gap = (a, b) => a.reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i])), 0)

/** Gauss-Jordan elimination on a dense matrix. */
function denseSolve(matrix, b) {
  const rows = matrix.map((row, i) => [...row, b[i]])
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const ratio = row === pivot ? 0 : row[k] / pivot[k]
      pivot.forEach((value, j) => (row[j] -= ratio * value))
    }
  })
  return rows.map((row, i) => row.at(-1) / row[i])
}

/** The Laplacian of a triangulated torus, with `extra` spare unknowns. */
function torus(side, extra = 0) {
  const triplets = new Triplets(side * side + extra)
  const at = (i, j) => (i % side) * side + (j % side)
  for (let i = 0; i < side; i++)
    for (let j = 0; j < side; j++)
      for (const next of [at(i + 1, j), at(i, j + 1), at(i + 1, j + 1)]) triplets.addSpring(at(i, j), next, 1)
  return triplets
}

describe('cholesky', () => {
  it('agrees with dense elimination, from scattered to full matrices', () => {
    for (let seed = 1; seed <= 120; seed++) {
      const random = seededRandom(seed)
      const size = seed % 60
      const [triplets, dense] = [new Triplets(size), filled(size, () => filled(size, () => 0))]
      const add = (i, j, value) => {
        triplets.add(i, j, value)
        dense[i][j] += value
        if (i !== j) dense[j][i] += value
      }
      for (let k = 0; k < size * [0.4, 1.5, 3, 40][seed % 4]; k++)
        add(Math.floor(random() * size), Math.floor(random() * size), random() - 0.5)
      dense.forEach((row, i) => add(i, i, 0.1 + row.reduce((sum, value) => sum + Math.abs(value), 0)))
      const factor = cholesky(triplets.matrix())
      for (const b of [filled(size, random), filled(size, random)])
        expect(gap(denseSolve(dense, b), factor.solve(b))).toBeLessThan(1e-10)
    }
  })

  it('keeps the factor of a mesh sparse, even with an unknown tied to all the others', () => {
    const triplets = torus(100, 1)
    for (let v = 0; v < 10_000; v++) triplets.addSpring(v, 10_000, 0.01)
    triplets.add(0, 0, 1)
    const matrix = triplets.matrix()
    const x = filled(matrix.size, seededRandom(3))
    const factor = cholesky(matrix)
    expect(gap(x, factor.solve(multiply(matrix, x)))).toBeLessThan(1e-8)
    // The natural order fills 200 entries a row.
    expect(factor.entries / matrix.size).toBeLessThan(70)
  })

  it('refuses singular and indefinite matrices, and entries that do not fit', () => {
    expect(() => cholesky(torus(12).matrix())).toThrow(SingularError)
    expect(() => cholesky(new Triplets(2).matrix())).toThrow(SingularError)
    const indefinite = new Triplets(2)
    indefinite.addSpring(0, 1, 1)
    indefinite.add(0, 1, 3)
    expect(() => cholesky(indefinite.matrix())).toThrow(SingularError)
    expect(() => indefinite.add(0, 2, 1)).toThrow(RangeError)
    expect(() => indefinite.add(0, 1, NaN)).toThrow(RangeError)
  })
})

describe('LeastSquares', () => {
  it('agrees with dense normal equations, with weights and repeated columns', () => {
    for (let seed = 1; seed <= 30; seed++) {
      const random = seededRandom(seed)
      const problem = new LeastSquares(seed)
      const rows = filled(4 * seed, (row) => {
        const columns = [row % seed, ...filled(2, () => Math.floor(random() * seed))]
        const [values, weight, dense] = [filled(3, () => random() - 0.3), 0.1 + random(), filled(seed, () => 0)]
        columns.forEach((column, k) => (dense[column] += values[k]))
        expect(problem.addRow(columns, values, weight)).toBe(row)
        return { dense, weight, target: random() }
      })
      const sum = (term) => rows.reduce((total, row) => total + row.weight * term(row), 0)
      const normal = filled(seed, (i) => filled(seed, (j) => sum(({ dense }) => dense[i] * dense[j])))
      const b = filled(seed, (i) => sum(({ dense, target }) => dense[i] * target))
      expect(gap(denseSolve(normal, b), problem.factor().solve(rows.map(({ target }) => target)))).toBeLessThan(1e-8)
    }
  })
})
