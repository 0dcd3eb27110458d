// Rates build directions: many of them roughly, by columns, and the best of those by sampled contact.
import { frameAlong } from '../../../geometry/frame'
import { radians } from '../../../geometry/scalar'
import { bothWays, distinctAxes } from '../../../geometry/sphere'
import { dot, negate, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { FLAT } from '../../../mesh/faces'
import type { Facets } from '../../../mesh/measure'
import { meshInto, type Mesh } from '../../../mesh/mesh'
import { columnsOf, forEachSupport, isSteady, type Columns } from '../../../fabrication/printing/columns'
import { searchedSphere, squareAxes } from '../../../fabrication/printing/directions'
import type { Rest } from '../../../fabrication/printing/rests'
import { Build, withMargin, type Objective, type SupportRule } from '../../../fabrication/printing/support'
import { materialOf, TOWER_COLUMNS, type Slicer, type Towers } from '../../../fabrication/printing/towers'
import { areasOf, sampledTouched, type ContactAreas, type Sampling } from './contact'
import { merged, type Candidate, type Family } from './families'

export interface Setting {
  /** Near the origin. */
  mesh: Mesh
  facets: Facets
  slicer: Slicer
  tolerance: number
  rule: SupportRule
  /** Strict mode counts the face on the platform as supported, and takes no notice of how the part stands. */
  isStrict: boolean
  objective: Objective
  sampling: Sampling
  isForming?: Uint8Array
}

/** On a flat face, on its supports alone, or balanced on an edge or a tip. */
export type Footing = 'face' | 'supports' | 'none'

interface Rating extends Candidate {
  contact: Pick<ContactAreas, 'total' | 'forming'>
  /** Of the support, in mm³. */
  volume: number
  material: number
  footing: Footing
  /** The area on the platform. */
  seat: number
  height: number
}

export interface Pose extends Rating {
  contact: ContactAreas
}

const COLUMNS = { search: 2000, rating: 16_000 }
const [SHORTLIST, SEARCHED] = [8, 2]
/** Radians from a better direction within which one that the search found adds nothing to the list. */
const ALIKE = radians(15)
/** Of its shadow: the least flat face that a part is seated on. */
const LEAST_SEAT = 0.01
/** A part without a seat prints less surely, so it must save this much. */
const UNSEATED = 1.5
/** Of the surface: contact on the forming surface is compared in such steps, so that sampling noise decides nothing. */
const FORMING_STEP = 2e-4

export const costOf = ({ contact, volume, material }: Rating, objective: Objective): number =>
  objective === 'contact' ? contact.total : objective === 'volume' ? volume : material

/** Better first. */
export function orderOf({ facets, isStrict, objective }: Setting): (a: Rating, b: Rating) => number {
  if (isStrict) return (a, b) => a.contact.total - b.contact.total
  const step = FORMING_STEP * facets.areas.reduce((sum, area) => sum + area, 0)
  const cost = (it: Rating): number => costOf(it, objective) * (it.footing === 'face' ? 1 : UNSEATED)
  return (a, b) =>
    +(a.footing === 'none') - +(b.footing === 'none') ||
    Math.round(a.contact.forming / step) - Math.round(b.contact.forming / step) ||
    cost(a) - cost(b) ||
    b.seat - a.seat ||
    a.height - b.height
}

/** Columns do not see the walls that support runs along. */
function ratingFrom(setting: Setting, columns: Columns, towers: Towers, candidate: Candidate): Rating {
  const { sense } = towers
  const { rule, tolerance, isForming } = setting
  const { heights, facing, triangles, starts, pitch, low, high } = columns
  const [cell, platform] = [pitch ** 2, sense > 0 ? low : high]
  const contact = { total: 0, forming: 0 }
  function touch(crossing: number): void {
    // A column that happens to meet a steep floor would stand for a great area.
    const area = cell / Math.max(0.2, Math.abs(facing[crossing]))
    contact.total += area
    if (isForming?.[triangles[crossing]]) contact.forming += area
  }
  let [volume, shadow] = [0, 0]
  forEachSupport(columns, sense, rule, (_, overhang, floor) => {
    const gap = sense * (heights[overhang] - (floor < 0 ? platform : heights[floor]))
    if (floor < 0 && gap <= tolerance) return
    volume += cell * gap
    touch(overhang)
    if (floor >= 0) touch(floor)
  })
  for (let c = 1; c < starts.length; c++) if (starts[c] > starts[c - 1]) shadow += cell
  const seat = seatOf(setting, candidate.direction, sense * platform)
  const footing = !isSteady(columns, sense, rule) ? 'none' : seat >= LEAST_SEAT * shadow ? 'face' : 'supports'
  const material = materialOf(towers, platform + sense * tolerance)
  return { ...candidate, contact, volume, material, footing, seat, height: high - low }
}

function seatOf({ mesh, facets: { normals: n, areas }, tolerance }: Setting, up: Vec3, platform: number): number {
  const [x, y, z] = up
  const flat = -Math.cos(FLAT)
  let seat = 0
  for (let t = 0; t < areas.length; t++) {
    if (n[3 * t] * x + n[3 * t + 1] * y + n[3 * t + 2] * z > flat) continue
    if (dot(vectorAt(mesh.positions, mesh.triangles[3 * t]), up) <= platform + tolerance) seat += areas[t]
  }
  return seat
}

/** Opposite candidates share their columns. */
export function rated(setting: Setting, candidates: Candidate[]): Rating[] {
  const { mesh, facets, slicer, rule } = setting
  const made: { columns: Columns; towers: Towers[] }[] = []
  return candidates.map((candidate) => {
    const { direction } = candidate
    const opposite = made.find(({ columns }) => dot(columns.frame.z, direction) < -1 + 1e-14)
    if (opposite) return ratingFrom(setting, opposite.columns, opposite.towers[1], candidate)
    const columns = columnsOf(mesh, facets.normals, direction, COLUMNS.rating)
    const { towers } = slicer.towersAlong(direction, rule, TOWER_COLUMNS)
    made.push({ columns, towers })
    return ratingFrom(setting, columns, towers[0], candidate)
  })
}

/** The best of the five families, the part's axes, the faces that it can rest on, and a search of all directions. */
export function shortlistOf(setting: Setting, families: Candidate[], rests: Rest[]): Rating[] {
  const order = orderOf(setting)
  const wary = { ...setting, rule: withMargin(setting.rule) }
  const searched = searchedSphere((axis) => {
    const { columns, towers } = setting.slicer.towersAlong(axis, wary.rule, COLUMNS.search)
    return [axis, negate(axis)].map((direction, k) =>
      ratingFrom(wary, columns, towers[k], { direction, families: ['search'] }),
    )
  }, order)
  const candidates = merged(
    [
      [bothWays(squareAxes(setting.facets)), 'axis'],
      [rests.slice(0, SHORTLIST).map(({ direction }) => direction), 'rest'],
      ...families.flatMap(({ direction, families }) =>
        families.map((family): [Vec3[], Family] => [[direction], family]),
      ),
      [distinctAxes(searched, ALIKE, SEARCHED).map(({ direction }) => direction), 'search'],
    ],
    FLAT,
  )
  const kept: Rating[] = []
  for (const rating of rated(setting, candidates).sort(order)) {
    const isNew = kept.every(({ direction }) => dot(direction, rating.direction) < Math.cos(ALIKE))
    if (kept.length < SHORTLIST && (isNew || rating.footing === 'face')) kept.push(rating)
  }
  return kept
}

/** What lies no higher than this in `build` needs no support. */
export const freeLevel = ({ isStrict, tolerance }: Setting, build: Build): number =>
  isStrict ? -Infinity : build.bottom + tolerance

export function sampledContact(setting: Setting, direction: Vec3): ContactAreas {
  const build = new Build(meshInto(frameAlong(direction), setting.mesh), setting.rule)
  return areasOf(build, sampledTouched(build, freeLevel(setting, build), setting.sampling), setting.isForming)
}
