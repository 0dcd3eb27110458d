// Plays a mold's straight steps with booleans, for the tests' own judges. It shares no code with the product's verifier.

/**
 * Yields the overlap of every two solids that move against each other, at each station of each step, with the `flex`
 * that the pair is allowed. `present` maps names to Manifold solids, and ends as the steps leave it.
 * `stations(distance)` lists how far a step has gone at each; simultaneous steps have gone the same share of their way.
 */
export function* overlapsOnTheWay(present, steps, stations, own) {
  for (const [first, lead] of steps.entries()) {
    if (lead.simultaneous) continue
    const end = steps.findIndex((step, i) => i > first && !step.simultaneous)
    const together = steps.slice(first, end < 0 ? undefined : end)
    /** A solid's travel per mm of the leading step's. */
    const rateOf = (name) =>
      [0, 1, 2].map((k) =>
        together
          .filter(({ move }) => move.includes(name))
          .map(({ direction: d, distance }) => (d[k] / Math.hypot(...d)) * (distance ? distance / lead.distance : 1))
          .reduce((sum, x) => sum + x, 0),
      )
    const shifted = (name, by) => own(present.get(name).translate(rateOf(name).map((x) => x * by)))
    const names = [...present.keys()]
    for (const [i, name] of names.entries()) {
      for (const other of names.slice(0, i)) {
        if (rateOf(name).every((x, k) => x === rateOf(other)[k])) continue
        const flex = [name, other].includes('part') ? Math.max(...together.map((step) => step.flex ?? 0)) : 0
        for (const by of stations(lead.distance)) {
          const overlap = own(shifted(name, by).intersect(shifted(other, by)))
          yield { overlap, flex, what: `${name} cuts ${other} after ${by} mm of step ${first + 1}` }
        }
      }
    }
    for (const name of new Set(together.flatMap(({ move }) => move))) {
      if (lead.distance) present.set(name, shifted(name, lead.distance))
      else present.delete(name)
    }
  }
}

/**
 * The volumes of the lumps of a solid that are on average thicker than `thickness`: twice the volume over the area.
 * Each lump counts alone, so that a wide film in one place cannot hide a lock in another.
 */
export const thickLumps = (solid, thickness, own) =>
  solid
    .decompose()
    .map(own)
    .filter((lump) => 2 * lump.volume() > thickness * lump.surfaceArea())
    .map((lump) => lump.volume())
