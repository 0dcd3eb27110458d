// Vents of an injection mold, where the melt arrives last.
import { boxDiagonal } from '../../geometry/box'
import { clamp } from '../../geometry/scalar'
import { distance, type Vec3 } from '../../geometry/vec3'
import { areaOf } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { Material } from '../materials-schema'
import type { PartingLine } from '../parting/line'
import type { Feature } from './assembly'
import { boreTo, isBorable, seatAt } from './bores'
import { copied, copiedPoint, type Copy } from './cavities'
import { flowLengthAt, lastToFill, type FlowGraph } from './flow'
import { grooveTool, type Stop } from './grooves'
import { mouthAt, overlapAt, rimOf, ventTools, type Mouth, type RimPoint } from './mouths'
import { ahead, backOf, HALVES, isClear, isClearAlong, ringAbout, SIDES, type Half, type Site } from './site'

/** In mm: a gap that air passes and melt does not. Crystalline plastics run thinner. */
const ventDepthOf = (material: Material): number => (/^(pa|pbt|pp|pe|pom)/.test(material) ? 0.015 : 0.03)
/** All in mm. */
const LAND = 1.5
const RELIEF_DEPTH = 0.5
const RELIEF_HOLE = 1
const PIN_DIAMETERS = [2, 1.5, 1]
/** Of the part's surface, for all vent pins together. */
const PIN_SHARE = 0.003
/** A stretch of the parting line that fills after this share of its latest point is vented all along. */
const LATE = 0.9
const MOUTHS_TRIED = 12

/** All of the first cavity. */
export interface VentRequest {
  part: Mesh
  line: PartingLine
  graph: FlowGraph
  flowLengths: Float64Array
  material: Material
}

type Vent = { kind: 'land' | 'shut-off' | 'joint' | 'pin'; at: Vec3; diameter?: number }

interface Tooling extends Vent {
  grooves?: [Half, Mesh[]]
  hole?: [Half, Mesh]
}

/** A land on the parting line if that is near; else one in a shut-off, the joint of a side action, or a pin. */
export function injectionVents(site: Site, copies: Copy[], request: VentRequest): Feature {
  const { part, line, graph, flowLengths } = request
  const [area, diagonal] = [areaOf(part), boxDiagonal(gridOf(part).bounds)]
  const width = clamp(Math.round(Math.sqrt(area) / 25), 2, 6)
  const depth = ventDepthOf(request.material)
  /** How near to its place a vent must be. */
  const reach = Math.max(3, 1.2 * graph.reach, 0.05 * diagonal)
  const places = lastToFill(graph, flowLengths)
  const [rim, holes] = [rimOf(line), rimOf(line, true)]
  const late = lateStretch(site, rim, request)
  const unvented = new Set<Vec3>()

  const vents = copies.flatMap((copy) => {
    const [mouths, holeMouths] = [rim, holes].map((points) =>
      points.flatMap(
        ({ at, outward }) =>
          mouthAt(site, { at: copiedPoint(copy, at), outward: ahead([0, 0], outward, copy.turn) }) ?? [],
      ),
    )
    const own: Tooling[] = []
    const onLine = (mouth: Mouth): Tooling | undefined => landVent(site, mouth, width, depth)
    const keep = (vent?: Tooling): void => {
      if (vent) own.push(vent)
      if (vent?.hole) site.taken.push(vent.hole[1])
    }
    for (const original of places) {
      const place = copied(copy, original)
      if (own.some(({ at }) => distance(at, place) < reach)) continue
      const spare = PIN_SHARE * area - own.reduce((sum, { diameter = 0 }) => sum + (Math.PI * diameter ** 2) / 4, 0)
      const vent =
        nearest(mouths, place, reach, onLine) ??
        nearest(holeMouths, place, 2 * reach, (mouth) => shutOffVent(site, mouth, depth)) ??
        (isClear(site.actions, place, reach) ? undefined : ({ kind: 'joint', at: place } as const)) ??
        pinVent(site, place, reach, spare) ??
        nearest(mouths, place, 2 * reach, onLine)
      keep(vent)
      if (!vent) unvented.add(original)
    }
    for (const place of late.map((p) => copied(copy, p))) {
      const isVented = own.some(({ kind, at }) => kind === 'land' && distance(at, place) < Math.max(15, diagonal / 3))
      if (!isVented) keep(nearest(mouths, place, reach / 2, onLine))
    }
    return own
  })

  const toolsIn = (key: 'grooves' | 'hole'): Record<Half, Mesh[]> => {
    const [cavity, core] = HALVES.map((half) => vents.flatMap((vent) => (vent[key]?.[0] === half ? vent[key][1] : [])))
    return { cavity, core }
  }
  return {
    label: 'vents',
    cuts: [
      { name: 'vents', ...toolsIn('grooves') },
      { name: 'vent-holes', ...toolsIn('hole') },
    ],
    warnings: [...unvented].map((at) => ({
      message: 'No vent fits here, where the melt arrives late: air may be trapped and burn.',
      at,
    })),
    figures: [
      { key: 'vents', label: 'Vents', value: vents.length },
      { key: 'ventDepth', label: 'Vent depth', value: depth, unit: 'mm' },
    ],
    details: { lastToFill: places, vents: vents.map(({ kind, at, diameter }): Vent => ({ kind, at, diameter })) },
  }
}

const placeOf = ({ at, z }: Mouth): Vec3 => [...at, z]

/** The points of the parting line that fill late, latest first. Under a central sprue, that is all of them. */
function lateStretch(site: Site, rim: RimPoint[], { graph, flowLengths }: VentRequest): Vec3[] {
  const timed = rim
    .flatMap((point) => mouthAt(site, point) ?? [])
    .map((mouth) => ({ at: placeOf(mouth), length: flowLengthAt(graph, flowLengths, placeOf(mouth)) }))
    .sort((a, b) => b.length - a.length)
  return timed.filter(({ length }) => length >= LATE * timed[0].length).map(({ at }) => at)
}

function nearest(
  mouths: Mouth[],
  place: Vec3,
  within: number,
  ventAt: (mouth: Mouth) => Tooling | undefined,
): Tooling | undefined {
  const apart = (mouth: Mouth): number => distance(placeOf(mouth), place)
  const near = mouths.filter((mouth) => apart(mouth) < within).sort((a, b) => apart(a) - apart(b))
  // Thinned out, so that a few tries get past an obstacle.
  const stride = Math.ceil(near.length / MOUTHS_TRIED)
  for (let i = 0; i < near.length; i += stride) {
    const vent = ventAt(near[i])
    if (vent) return vent
  }
  return undefined
}

const landOf = (mouth: Mouth, width: number, depth: number): Stop[] =>
  [-overlapAt(mouth, width), LAND].map((s) => ({ s, width, depth }))

/** The land, and a deeper relief from there to the block's side. */
function landVent(site: Site, mouth: Mouth, width: number, depth: number): Tooling | undefined {
  const stops = [...landOf(mouth, width, depth), { s: LAND + RELIEF_DEPTH, width, depth: RELIEF_DEPTH }]
  const tools = ventTools(site, mouth, stops, SIDES)
  return tools && { kind: 'land', at: placeOf(mouth), grooves: [mouth.half, tools] }
}

/** A land across the end of a hole's pin, relieved by a small hole through the half that it shuts against. */
function shutOffVent(site: Site, mouth: Mouth, depth: number): Tooling | undefined {
  const { at: from, outward: direction, half, z } = mouth
  const tool = grooveTool(site, {
    half,
    from,
    direction,
    mouthLevel: z,
    stops: landOf(mouth, 1.5 * RELIEF_HOLE, depth),
  })
  const other = half === 'core' ? 'cavity' : 'core'
  const at = ahead(from, direction, LAND)
  const obstacles = [site.part, ...site.actions, ...site.taken]
  if (!tool || !isClearAlong(obstacles, [...at, z], [...at, backOf(site, other)], 1.2 * RELIEF_HOLE)) return undefined
  const hole = boreTo(site, other, { at, radius: RELIEF_HOLE / 2, near: z, deep: z })
  return { kind: 'shut-off', at: placeOf(mouth), grooves: [half, [tool]], hole: [other, hole] }
}

/** Air leaves along the pin's fit. It may mark `spare` mm² at most, and does so on the core's side if it can. */
function pinVent(site: Site, place: Vec3, reach: number, spare: number): Tooling | undefined {
  const points = [0, 1, 2, 3, 4, 5, 6].flatMap((ring) =>
    ringAbout([place[0], place[1]], (reach * ring) / 8, 1 + 6 * ring),
  )
  for (const half of HALVES.toReversed()) {
    for (const diameter of PIN_DIAMETERS.filter((d) => (d > 1 ? 6 : 0.8) * d ** 2 < spare)) {
      for (const at of points) {
        const seat = seatAt(site, half, at, diameter / 2, 1)
        if (seat && distance([...at, seat.near], place) < reach && isBorable(site, half, seat))
          return { kind: 'pin', at: [...at, seat.near], diameter, hole: [half, boreTo(site, half, seat)] }
      }
    }
  }
  return undefined
}
