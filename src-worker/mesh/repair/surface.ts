import type { Mesh } from '../mesh'

/** A mesh under repair. Face ids and colours follow it by `sources`: the file's triangle that each one came from. */
export interface Surface extends Mesh {
  sources: Uint32Array
}

export const surfaceOf = (mesh: Mesh): Surface => ({
  ...mesh,
  sources: new Uint32Array(mesh.triangles.length / 3).map((_, t) => t),
})

/** The listed triangles, over the same vertices. */
export function pickedTriangles({ positions, triangles, sources }: Surface, chosen: ArrayLike<number>): Surface {
  const picked = { positions, triangles: new Uint32Array(3 * chosen.length), sources: new Uint32Array(chosen.length) }
  for (let i = 0; i < chosen.length; i++) {
    picked.sources[i] = sources[chosen[i]]
    for (let k = 0; k < 3; k++) picked.triangles[3 * i + k] = triangles[3 * chosen[i] + k]
  }
  return picked
}

/** The same object if every triangle stays. */
export function filtered(surface: Surface, keep: (t: number) => boolean): Surface {
  const chosen: number[] = []
  for (let t = 0; t < surface.sources.length; t++) if (keep(t)) chosen.push(t)
  return chosen.length === surface.sources.length ? surface : pickedTriangles(surface, chosen)
}

/** Without the triangles that use a vertex twice. */
export function withoutCollapsed(surface: Surface): Surface {
  const v = surface.triangles
  return filtered(
    surface,
    (t) => v[3 * t] !== v[3 * t + 1] && v[3 * t + 1] !== v[3 * t + 2] && v[3 * t + 2] !== v[3 * t],
  )
}

/** With further triangles, each given as three vertices and a source. */
export function extended({ positions, triangles, sources }: Surface, added: number[][]): Surface {
  const count = sources.length + added.length
  const whole = { positions, triangles: new Uint32Array(3 * count), sources: new Uint32Array(count) }
  whole.triangles.set(triangles)
  whole.sources.set(sources)
  added.forEach(([a, b, c, source], i) => {
    whole.triangles.set([a, b, c], triangles.length + 3 * i)
    whole.sources[sources.length + i] = source
  })
  return whole
}

export function turnedOver(surface: Surface, turn: (t: number) => boolean): Surface {
  const triangles = surface.triangles.slice()
  for (let t = 0; t < surface.sources.length; t++) if (turn(t)) triangles.subarray(3 * t + 1, 3 * t + 3).reverse()
  return { ...surface, triangles }
}
