import { Manifold } from '../../shapes/build'

export const ballsAt = (centres, radius, segments = 16) =>
  Manifold.union(centres.map((centre) => Manifold.sphere(radius, segments).translate(centre)))

/** Three balls each way, of which no plane meets half: their mold takes three cuts. */
export const ballLattice = (segments) =>
  ballsAt(
    Array.from({ length: 27 }, (_, i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)].map((k) => 30 * k)),
    5,
    segments,
  )
