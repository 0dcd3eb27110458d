// Describes a part's undercuts along one pull by their surfaces, after Bassi, Reddy and Bedi (2010).
import { pointOutOf } from '../../../geometry/frame'
import { unit, type Vec3 } from '../../../geometry/vec3'
import { bendsOf, labelsOf, patchesOf } from '../../../mesh/faces'
import { toleranceOf, type Mesh } from '../../../mesh/mesh'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { BACKWARD, divideByShadows, FORWARD } from '../../../visibility/shadows'
import { placedPart, standingFrame } from '../../setup'
import { Sight } from '../sight'
import { allTriangles, areaOfPatch, byArea, placeOf, probesOf, refined, type Surface } from '../surface'
import { undercutsOf } from '../undercuts'
import { depressionOf, type Finding } from './depressions'
import type { Feature, ShutOff } from './feature'
import { protrusionsOf } from './protrusions'
import { isRim, windowsOf } from './shut-offs'
import { columnsOf, openingsOf, type Loop, type Scene } from './openings'
import { surfacesOf } from './surfaces'

/** Owners of the surface that is in no feature. `minor` is undercut, but too small to be listed as a feature. */
export const OWNER = { cavity: -1, core: -2, either: -3, minor: -4 }

export interface FeatureOptions {
  /** In mm: an undercut no deeper than this is noise. */
  tolerance?: number
  /** In mm²: a smaller undercut is reported as minor. */
  leastArea?: number
  /** The CAD face of each triangle, where the part has faces. */
  faceIds?: Uint32Array
}

export interface Recognition {
  /** Undercuts, largest first and each followed by its children; then the other protrusions. */
  features: Feature[]
  shutOffs: ShutOff[]
  minor: { undercut: number; area: number; at: Vec3 }[]
  /** The part, cut at the shadow lines of the pull. */
  surface: Surface
  /** Per triangle of `surface`: a feature's id, or one of OWNER. */
  owners: Int32Array
  tolerance: number
}

/** The default least area is a square this many tolerances wide: 0.5% of the diagonal for most parts. */
const LEAST_WIDTH = 25
/** In tolerances: a shallower undercut is minor, whatever its area. */
const LEAST_DEPTH = 3
/** An undercut is a protrusion's shadow when this share of its volume lies over or under that protrusion. */
const SHADED = 0.9

/** `mesh` is closed and outward; the cavity opens along `pull`. */
export function recogniseFeatures(mesh: Mesh, pull: Vec3, options: FeatureOptions = {}): Recognition {
  const { tolerance = toleranceOf(mesh), leastArea = (LEAST_WIDTH * tolerance) ** 2 } = options
  const sight = new Sight(mesh, tolerance)
  const divided = divideByShadows(mesh, pull, mesh, tolerance)
  const fragments = { mesh: divided.mesh, parent: divided.source, reach: new Uint32Array(divided.reach) }
  const surface = refined(sight.part, fragments, tolerance)
  const bends = bendsOf(surface.mesh, surface.normals, surface.twins)
  const scene: Scene = { sight, pull: unit(pull), surface, bends, leastArea }

  const sides = { [FORWARD]: OWNER.cavity, [BACKWARD]: OWNER.core }
  const owners = Int32Array.from(surface.reach, (bits) => sides[bits as keyof typeof sides] ?? OWNER.either)
  const placed = { ...placedPart(mesh, standingFrame({ mesh, faceIds: options.faceIds }, scene.pull)), tolerance }
  const undercuts = undercutsOf(placed, tolerance)
  const bounded = surfacesOf(placed, undercuts, surface)
    .map((members, i) => ({ members, undercut: i + 1, area: areaOfPatch(surface, members) }))
    .sort(byArea)
  const open = patchesOf(
    allTriangles(surface).filter((t) => surface.reach[t]),
    surface.twins,
  )
  const openLabels = labelsOf(open, owners.length)
  const minor: Recognition['minor'] = []
  const rims = new Map<Finding, Loop[]>()
  for (const { members, undercut, area } of bounded) {
    const air = undercuts[undercut - 1]
    // A sealed hollow has no mouth to have a depth behind.
    const isShallow = air.depth > 0 && air.depth < LEAST_DEPTH * tolerance
    if (members.length === 0) {
      const inPlan = air.faces.reduce((sum, { planArea }) => sum + planArea, 0)
      minor.push({ undercut, area: inPlan, at: pointOutOf(placed.frame, air.at) })
    } else if (area < leastArea || isShallow) {
      minor.push({ undercut, area, at: placeOf(surface, members) })
      for (const t of members) owners[t] = OWNER.minor
    } else describe(members, undercut)
  }

  function describe(members: number[], undercut: number): void {
    const openings = openingsOf(scene, members)
    const found = numbered(depressionOf(scene, members, openings), undercut)
    const shafts = openings.mouths.length + openings.rings.length ? openings.shafts : []
    rims.set(
      found,
      shafts.filter((loop) => isRim(scene, loop)),
    )
    for (const { halfEdges } of shafts.filter((loop) => !isRim(scene, loop))) {
      absorb(scene, found, open[openLabels[triangleOfHalfEdge(surface.twins[halfEdges[0]])]] ?? [])
    }
  }

  const features: Feature[] = []
  const shutOffs: ShutOff[] = []
  function enter(finding: Finding, parent?: Feature): void {
    const { triangles, inner, ...facts } = finding
    const feature: Feature = { id: features.length + 1, ...facts, parent: parent?.id, children: [] }
    features.push(feature)
    parent?.children.push(feature.id)
    for (const t of triangles) if (feature.kind !== 'protrusion' || owners[t] < 0) owners[t] = feature.id
    for (const { points } of rims.get(finding) ?? []) shutOffs.push({ loop: points, feature: feature.id })
    for (const child of inner) enter(child, feature)
  }
  for (const finding of withProtrusions(scene, [...rims.keys()], protrusionsOf(scene))) enter(finding)
  shutOffs.push(...windowsOf(scene).map(({ points }) => ({ loop: points })))
  return { features, shutOffs, minor, surface, owners, tolerance }
}

/** A depression's children are parts of the same undercut. */
const numbered = (found: Finding, undercut: number): Finding => ({
  ...found,
  undercut,
  inner: found.inner.map((child) => numbered(child, undercut)),
})

/** Floor that shows through a shaft is the side core's all the same, as the shaft's pin ends on that core. */
function absorb({ sight, surface }: Scene, found: Finding, island: number[]): void {
  const area = areaOfPatch(surface, island)
  if (area > found.area || found.verdict !== 'side-core') return
  if (found.directions.some((d) => sight.trapped(surface, island, [d]).length)) return
  found.triangles = [...found.triangles, ...island]
  found.area += area
}

/** Puts each protrusion into the depression that it stands in, and each shadow under the protrusion that casts it. */
function withProtrusions(scene: Scene, depressions: Finding[], protrusions: Finding[]): Finding[] {
  const { surface, sight } = scene
  const everyDepression = depressions.flatMap((found) => [found, ...found.inner])
  const holders = labelsOf(
    everyDepression.map(({ triangles }) => triangles),
    surface.areas.length,
  )
  const standing = protrusions.filter((protrusion) => {
    const holder = everyDepression[holders[protrusion.triangles[0]]]
    if (!holder || protrusion.undercutArea < SHADED * protrusion.area) return true
    holder.inner.push({
      ...protrusion,
      verdict: holder.verdict,
      directions: holder.directions,
      trappedAt: holder.trappedAt,
    })
    return false
  })
  const casters = labelsOf(
    standing.map(({ triangles }) => triangles.map((t) => surface.source[t])),
    sight.part.areas.length,
  )
  const listed = depressions.map((found) => {
    const columns = columnsOf(scene, probesOf(surface, found.triangles, 100))
    const shares = standing.map(() => 0)
    for (const { probe, opposite, volume } of columns) {
      for (const k of new Set([casters[probe.source], casters[opposite]])) if (k >= 0) shares[k] += volume
    }
    const volume = columns.reduce((sum, column) => sum + column.volume, 0)
    const caster = standing[shares.findIndex((share) => share > SHADED * volume)]
    if (!caster || found.kind !== 'blind') return found
    found.kind = 'overhang'
    caster.inner.push(found)
    return caster
  })
  for (const protrusion of standing) {
    const needs = everyDepression.filter((_, k) => protrusion.triangles.some((t) => holders[t] === k))
    Object.assign(protrusion, toolingFor([...new Set([...protrusion.inner, ...needs])]))
  }
  return [...new Set([...listed, ...standing])]
}

/** What a protrusion takes, given the undercuts that it is part of. */
function toolingFor(undercuts: Finding[]): Partial<Finding> {
  if (undercuts.length === 0) return {}
  const hardest = undercuts.find(({ verdict }) => !verdict.startsWith('side-core'))
  if (!hardest && undercuts.length > 1)
    return { verdict: 'side-cores', directions: undercuts.flatMap(({ directions }) => directions) }
  const { verdict, directions, room, trappedAt } = hardest ?? undercuts[0]
  return { verdict, directions, room, trappedAt }
}
