// What kind of depression an undercut is, and what tooling it takes.
import { cross, length, type Vec3 } from '../../../geometry/vec3'
import { CREASE, FLAT, patchesOf } from '../../../mesh/faces'

import { triangleOfHalfEdge } from '../../../mesh/topology'
import { areaOfPatch, largestFirst, placeOf, probesOf, spanOf } from '../surface'
import type { Feature } from './feature'
import { Release } from './release'
import { columnsOf, loopsOf, shareOf, widthInPlan, type Loop, type Openings, type Scene } from './openings'

/** A feature before it has its place in the list. */
export type Finding = Omit<Feature, 'id' | 'parent' | 'children'> & { triangles: number[]; inner: Finding[] }

type Tooling = Pick<Feature, 'verdict' | 'directions' | 'room' | 'trappedAt'>

/** `divider` is the loop between a child and its parent. */
export function depressionOf(scene: Scene, members: number[], openings: Openings, divider?: Loop): Finding {
  const { mouths, rings, shafts } = openings
  const ways = divider ? [divider, ...mouths] : mouths
  const finding = (tooling: Tooling): Finding => {
    const loops = [...ways, ...rings].map(({ points }) => points)

    const kind = kindOf(ways.length, tooling)
    const intersection = kind === 'intersecting' ? 'unbounded' : divider ? 'bounded' : undefined
    return {
      ...tooling,
      ...sizeOf(scene, members, tooling, [...ways, ...rings, ...shafts]),
      kind,
      intersection,
      loops,
      triangles: members,
      inner: [],
    }
  }
  if (ways.length + rings.length + shafts.length === 0) return finding({ verdict: 'not-moldable', directions: [] })

  const release = new Release(scene, members, ways)
  const single = release.byOneCore()
  if (single.length) return finding({ verdict: 'side-core', directions: single })

  const main = divider || mouths.length === 0 ? undefined : release.mainDirection()
  const family = main && dividedByLoops(scene, members, openings, main)
  if (family) return family

  // With only shafts for openings, as under the lip of a cup, nothing can come from the side.
  const several = ways.length + rings.length ? release.bySeveralCores() : undefined
  const enough = several?.trapped.length === 0
  const short = enough && several.directions.length <= 2 ? undefined : release.byShortMove()
  if (short) {
    const trappedAt = scene.sight.trapped(scene.surface, members, [short.direction])[0]?.at
    return finding({
      verdict: divider ? 'split-core' : 'lifter',
      directions: [short.direction],
      room: short.room,
      trappedAt,
    })
  }
  if (!several) return finding({ verdict: 'split-core', directions: [], trappedAt: placeOf(scene.surface, members) })
  const { directions, trapped } = several
  if (enough) return finding({ verdict: directions.length > 1 ? 'side-cores' : 'side-core', directions })
  return finding({
    verdict: 'split-core',
    directions,
    trappedAt: trapped.reduce((a, b) => (b.area > a.area ? b : a)).at,
  })
}

function kindOf(mouths: number, { verdict, directions }: Tooling): Feature['kind'] {
  if (verdict === 'not-moldable') return 'sealed-void'
  if (mouths === 0) return verdict === 'side-core' ? 'through' : 'groove'
  if (mouths === 1) return 'blind'
  // Cores that meet head on, as in a waisted hole or a handle, form one feature.
  return directions.some((d) => length(cross(d, directions[0])) > 1e-3) ? 'intersecting' : 'through'
}

/**
 * Splits off what `main` does not free, where a closed loop of convex edges divides it from what `main` does.
 * Undefined if there is no such child.
 */
function dividedByLoops(scene: Scene, members: number[], openings: Openings, main: Vec3): Finding | undefined {
  const { sight, surface, bends, leastArea } = scene
  const unreached = new Set(sight.trapped(surface, members, [main]).flatMap(({ triangles }) => triangles))
  const hollows = patchesOf(
    members,
    surface.twins,
    (h, from, to) => bends[h] <= FLAT || (unreached.has(from) && unreached.has(to)),
  )
  const behind = hollows.filter((patch) => patch.some((t) => unreached.has(t)))
  const front = new Set(hollows.filter((patch) => !behind.includes(patch)).flat())
  const children = largestFirst(surface, patchesOf(behind.flat(), surface.twins)).flatMap((triangles) => {
    const meetsFront = (h: number): boolean => front.has(triangleOfHalfEdge(surface.twins[h]))
    const dividers = loopsOf(surface, triangles).filter(({ halfEdges }) => halfEdges.some(meetsFront))
    const bounded =
      dividers.length === 1 &&
      dividers[0].halfEdges.every(meetsFront) &&
      shareOf(scene, dividers[0], (h) => bends[h] > CREASE) > 0.5
    return bounded && areaOfPatch(surface, triangles) > leastArea ? [{ triangles, divider: dividers[0] }] : []
  })
  if (children.length === 0) return undefined

  const within = (triangles: number[]): Openings => {
    const inside = new Set(triangles)
    const own = (loops: Loop[]): Loop[] => loops.filter(({ halfEdges }) => inside.has(triangleOfHalfEdge(halfEdges[0])))
    return { mouths: own(openings.mouths), rings: own(openings.rings), shafts: own(openings.shafts) }
  }
  const taken = new Set(children.flatMap(({ triangles }) => triangles))
  const rest = members.filter((t) => !taken.has(t))
  if (within(rest).mouths.length === 0) return undefined
  const parent = depressionOf(scene, rest, within(rest))
  parent.intersection ??= 'bounded'
  parent.inner.push(
    ...children.map(({ triangles, divider }) => depressionOf(scene, triangles, within(triangles), divider)),
  )
  return parent
}

function sizeOf(
  scene: Scene,
  members: number[],
  { verdict, directions }: Tooling,
  rims: Loop[],
): Pick<Feature, 'area' | 'undercutArea' | 'depth' | 'volume' | 'at'> {
  const { surface, pull } = scene
  const area = areaOfPatch(surface, members)
  const columns = columnsOf(scene, probesOf(surface, members, 1000))
  const alone = directions.length === 1 || verdict === 'side-core'
  const [low, high] = spanOf(surface, members, alone ? directions[0] : pull)
  return {
    area,
    undercutArea: area,
    depth: alone || rims.length === 0 ? high - low : widthInPlan(scene, members, rims),
    volume: columns.reduce((sum, { volume }) => sum + volume, 0),
    at: placeOf(surface, members),
  }
}
