// Divides a part's surface into mold regions, each with a pull that is confirmed to be free.
import { frameAlong, pointOutOf } from '../../../geometry/frame'
import { radians } from '../../../geometry/scalar'
import { dot, unit, type Vec3 } from '../../../geometry/vec3'
import { patchesOf } from '../../../mesh/faces'
import { borderLoops, loopPoints, vectorArea } from '../../../mesh/loops'
import { meshInto, subMesh, type Mesh } from '../../../mesh/mesh'

import { centralDirection, easiestDirection } from '../../../solvers/direction-lp'
import { interferenceOf } from '../../../visibility/interference'
import { NONE } from './cells'
import { COARSE_NOISE, confirmedCover, distinct } from '../../../design/undercuts/direction-cover'
import { fewestRequest, partProbes, rankedRequest } from './directions'
import { grownRegions } from './growth'
import { merged, type Claim } from './merging'
import { regionsSchema, type RegionOptions } from '../../../design/undercuts/parameter-schema'
import { assignedByRules } from './rules'
import { Sight } from '../../../design/undercuts/sight'
import { startingRegions, type StartingRegion } from '../../../design/undercuts/starting-regions'
import {
  allTriangles,
  areaOfPatch,
  byArea,
  joinedFragments,
  largestFirst,
  placeOf,
  refined,
  uncut,
  type Surface,
} from '../../../design/undercuts/surface'
import { cutAtSweeps } from './sweeps'
import { absorbSlivers, fileTeeth } from './tidying'

/** Each further direction that is laid over the whole surface multiplies its fragments. */
const OVERLAID = 8

export interface Region extends Claim {
  area: number
  /** Connected patches, each with one outer loop. Always 1 under the concave strategy. */
  patches: number
  loops: { points: Vec3[]; outer: boolean }[]
}

export interface Division {
  /** The part, cut at shadow lines. */
  surface: Surface
  /** Largest first. */
  regions: Region[]
  /** Connected patches that no direction was found for, largest first. */
  faults: { triangles: number[]; area: number; at: Vec3 }[]
  /** Points where a region's pull strikes the part after all. */
  locks: Vec3[]
  tolerance: number
}

export function divideIntoRegions(
  mesh: Mesh,
  options: Partial<RegionOptions> = {},
  progress?: (stage: string, fraction: number) => void,
): Division {
  const { strategy, draft, directions: given, tolerance: wanted } = regionsSchema.parse(options)
  const sight = new Sight(mesh, wanted, radians(draft))
  const { part, tolerance } = sight
  progress?.('Choosing directions', 0)
  const starts = startingRegions(sight)
  const stuck = new Set(
    starts.filter((start) => hasNoDirection(sight, start, strategy)).flatMap(({ triangles }) => triangles),
  )

  const fixed = distinct(given.map((d) => ({ direction: unit(d) }))).map(({ direction }) => direction)
  const request = { ...(strategy === 'concave' ? fewestRequest(sight, starts) : rankedRequest(sight)), fixed }
  const probes = partProbes(sight).filter(({ triangle }) => !stuck.has(triangle))
  const open = allTriangles(part).filter((t) => !stuck.has(t))
  const { directions, fragments } = confirmedCover(sight, part, open, probes, request, Math.max(OVERLAID, fixed.length))

  let surface: Surface = refined(part, joinedFragments(fragments, uncut(part, [...stuck])), tolerance)

  progress?.('Growing regions', 0.7)
  let owners: Int32Array
  if (strategy === 'concave') owners = grownRegions(surface, directions, starts, part.areas.length)
  else {
    const lanes = cutAtSweeps(surface, directions, tolerance)
    surface = lanes.surface
    owners = assignedByRules(surface, lanes.fragments, directions, tolerance)
  }
  absorbSlivers(surface, owners, tolerance)
  fileTeeth(surface, owners, directions)
  const patches = patchesOf(allTriangles(surface), surface.twins, (_, a, b) => owners[a] === owners[b])
  const islands = patches
    .filter(([t]) => owners[t] !== NONE)
    .map((triangles) => ({ direction: directions[owners[triangles[0]]], triangles }))
  const joined = merged(sight, surface, islands, strategy === 'concave')
  const claims =
    strategy === 'concave'
      ? joined
      : directions.map((direction) => ({
          direction,
          triangles: joined.filter((claim) => claim.direction === direction).flatMap(({ triangles }) => triangles),
        }))
  const regions = claims
    .filter(({ triangles }) => triangles.length)
    .map((claim) => regionOf(surface, claim))
    .sort(byArea)
  const faults = largestFirst(
    surface,
    patches.filter(([t]) => owners[t] === NONE),
  ).map((triangles) => ({
    triangles,
    area: areaOfPatch(surface, triangles),
    at: placeOf(surface, triangles),
  }))
  return { surface, regions, faults, locks: locksOf(mesh, surface, regions, tolerance), tolerance }
}

/**
 * A hollow with no ridge inside it must be formed by one piece. Rays may reach all of it from one side or another,
 * but pieces that share such a hollow would be wedges that hold each other in.
 */
function hasNoDirection(
  sight: Sight,
  { triangles, concave }: StartingRegion,
  strategy: RegionOptions['strategy'],
): boolean {
  if (!concave || (strategy !== 'concave' && sight.draft === 0)) return false
  const normals = sight.normalsOf(sight.part, triangles)
  return sight.draft > 0
    ? !easiestDirection(
        normals,
        normals.map(() => 1),
        sight.draft,
      )
    : centralDirection(normals, COARSE_NOISE).length === 0
}

/**
 * The last word goes to the verifier's own test, as rays that start off the surface can miss a crevice.
 * Cuts lie up to a tolerance past the shadow lines, so it allows two.
 */
function locksOf(mesh: Mesh, surface: Surface, regions: Region[], tolerance: number): Vec3[] {
  return [...new Set(regions.map(({ direction }) => direction))].flatMap((direction) => {
    const frame = frameAlong(direction)
    const triangles = regions.flatMap((region) => (region.direction === direction ? region.triangles : []))
    const pulled = meshInto(frame, subMesh(surface.mesh, triangles))
    return interferenceOf(pulled, meshInto(frame, mesh), 2 * tolerance).locks.map((p) => pointOutOf(frame, p))
  })
}

function regionOf(surface: Surface, claim: Claim): Region {
  const patches = largestFirst(surface, patchesOf(claim.triangles, surface.twins))
  const loops = patches.flatMap((patch) =>
    borderLoops(patch, surface.twins)
      .map((loop) => loopPoints(surface.mesh, loop))
      // Seen along the pull, the outer loop runs counter-clockwise and encloses the rest.
      .map((points) => ({ points, enclosed: dot(vectorArea(points), claim.direction) }))
      .sort((a, b) => b.enclosed - a.enclosed)
      .map(({ points }, i) => ({ points, outer: i === 0 })),
  )
  return { ...claim, area: areaOfPatch(surface, claim.triangles), patches: patches.length, loops }
}
