// Sparse linear algebra. Fill `Triplets`, then `cholesky(triplets.matrix()).solve(b)`;
// or add rows to `LeastSquares`, then `factor().solve(targets)`. Keep the factor to solve again.
export { cholesky, SingularError, type Factor } from './sparse-cholesky'
export { LeastSquares, type LeastSquaresFactor } from './sparse-least-squares'
export { multiply, Triplets, type SymmetricMatrix } from './sparse-matrix'
