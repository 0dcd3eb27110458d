// Makes one part of a file's bodies, and says where that changed anything.
import { InputError } from '../errors'
import { boundsOf, boxCentre } from '../geometry/box'
import { vectorAt, type Vec3 } from '../geometry/vec3'
import { DisjointSets } from '../mesh/disjoint-sets'
import { volumeOf } from '../mesh/measure'
import { triangleCount, vertexCount } from '../mesh/mesh'
import type { Change } from '../mesh/part'
import { nestedBodies, type Body } from '../mesh/repair/nesting'
import { repair } from '../mesh/repair/repair'
import type { Surface } from '../mesh/repair/surface'
import { changeAt, listed } from '../mesh/repair/wording'
import { shellsOf, triangleOfHalfEdge } from '../mesh/topology'
import { bodyLess, unitedBodies } from '../solid/bodies'
import type { NegativeVolume } from './read/model'
import { named } from './read/text'

export interface Scale {
  /** Of the whole file, in mm. */
  diagonal: number
  /** The share of a diagonal within which faces touch. */
  touching: number
}

const centreOf = ({ positions }: { positions: Float64Array }): Vec3 => boxCentre(boundsOf(positions))

/**
 * Subtracts each negative volume from the closed bodies of its own build item, whatever their order in the file, as the
 * slicers do by default. A body may fall into several, or vanish. The new faces take the body's colour.
 */
export function withNegativesCut(
  bodies: Body[],
  itemOf: (body: Body) => number | undefined,
  negatives: NegativeVolume[],
  { diagonal, touching }: Scale,
): { bodies: Body[]; changes: Change[] } {
  const changes: Change[] = []
  const cutters = negatives.flatMap(({ name, item, mesh }) => {
    const title = named('negative volume', name)
    const mended = repair(mesh)
    if (!mended.bodies.every(({ closed }) => closed)) {
      throw new InputError(`The 3MF file has ${title}, whose surface is open, so it cannot be subtracted.`)
    }
    changes.push(changeAt(`Subtracted ${title}`, centreOf(mesh), diagonal), ...mended.changes)
    return mended.bodies.map((body) => ({ ...body, item }))
  })
  const left = bodies.flatMap((body) => {
    const own = cutters.filter(({ item }) => item === itemOf(body))
    if (!body.closed || !own.length) return [body]
    const painted = own.map((cutter) => ({ ...cutter, sources: cutter.sources.map(() => body.sources[0]) }))
    const cut = bodyLess(body, painted, touching)
    return volumeOf(cut) > 0 ? nestedBodies(cut, shellsOf(cut), new Set(), 0).bodies : []
  })
  if (bodies.length && !left.length) throw new InputError("The 3MF file's negative volumes leave nothing of it.")
  return { bodies: left, changes: listed(changes, (count) => `Subtracted ${count} more negative volumes.`) }
}

const MOST_NAMED = 4

/** The union of closed bodies, with a change for each group that became one. `titleOf` names a body, after "body". */
export function unitedWithPlaces(
  bodies: Body[],
  titleOf: (body: Body) => string,
  { diagonal, touching }: Scale,
): { surface: Surface; changes: Change[] } {
  if (bodies.length === 1) return { surface: bodies[0], changes: [] }
  // The triangles are numbered anew, so that each of the union's tells which body it came from.
  const owners: number[] = []
  const sources: number[] = []
  const numbered = bodies.map((body, i) => ({
    ...body,
    sources: body.sources.map((source) => (owners.push(i), sources.push(source) - 1)),
  }))
  const union = unitedBodies(numbered, touching)

  const groups = new DisjointSets(bodies.length)
  const seams = new Map<number, Vec3>()
  const shows = new Set<number>()
  const ownerAt = new Int32Array(vertexCount(union)).fill(-1)
  for (let h = 0; h < 3 * triangleCount(union); h++) {
    const [v, owner] = [union.triangles[h], owners[union.sources[triangleOfHalfEdge(h)]]]
    shows.add(owner)
    if (ownerAt[v] < 0) ownerAt[v] = owner
    if (ownerAt[v] === owner) continue
    groups.join(owner, ownerAt[v])
    for (const each of [owner, ownerAt[v]]) if (!seams.has(each)) seams.set(each, vectorAt(union.positions, v))
  }

  const changes = groups.groups().flatMap((group) => {
    const titles = group.slice(0, MOST_NAMED).map((i) => titleOf(bodies[i]))
    const seam = seams.get(group[0])
    if (seam) {
      const last = group.length > MOST_NAMED ? `${group.length - MOST_NAMED} more` : titles.pop()
      return [changeAt(`United bodies ${titles.join(', ')} and ${last}, which touch or overlap`, seam, diagonal)]
    }
    const what = `United body ${titles[0]} with the material that surrounds it`
    return shows.has(group[0]) ? [] : [changeAt(what, centreOf(bodies[group[0]]), diagonal)]
  })
  return {
    surface: { ...union, sources: union.sources.map((t) => sources[t]) },
    changes: listed(changes, (count) => `United bodies in ${count} more places.`),
  }
}
