// Where the melt enters an injection mold: gate, runner and sprue.
import { boxCentre, boxSize } from '../../geometry/box'
import { clamp, radians } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import type { Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { Point } from '../parting/outline'
import { planDistance } from '../parting/stations'
import type { Cut, Feature } from './assembly'
import { boreTo, isBorable, OVERRUN, seatAt, turned, type Seat } from './bores'
import { copiedMesh, SINGLE, type Layout } from './cavities'
import { flowGraphOf, flowLengths, longestOf, type FlowGraph } from './flow'
import { grooveTool } from './grooves'
import { arrivalSpread, hingesOf, type Hinges } from './hinges'
import { mouthAt, overlapAt, type Mouth, type RimPoint } from './mouths'
import {
  ahead,
  backOf,
  HALVES,
  isClearAlong,
  leftOf,
  marginAt,
  planDot,
  ringAbout,
  seamUnder,
  SIGN,
  STEEL,
  type Half,
  type Site,
} from './site'

/** One way to feed the mold, worked out on its first cavity. */
export interface Gating {
  layout: Layout
  /** One for each body that is fed. */
  gates: Vec3[]
  graph: FlowGraph
  /** From the gates to each point of `graph`. */
  flowLengths: Float64Array
  /** The feed on the site of the whole layout, if it fits there. */
  build(site: Site): Feature | undefined
}

/** A body of the part, as the melt finds it. */
export interface Body {
  mesh: Mesh
  graph: FlowGraph
  /** The mean wall in mm, as far as it bears on the feed. */
  wall: number
  hinges?: Hinges
}

/** A straight way from a mouth into the steel. */
export interface Run {
  mouth: Mouth
  direction: Point
  length: number
}

/** The tools that cut the gates and runners of one cavity. */
export interface Channels {
  gate: Record<Half, Mesh[]>
  runner: Record<Half, Mesh[]>
}

/** An edge gate, and the runner that leads to it from `end`. */
export interface Branch extends Channels {
  at: Vec3
  end: Point
  size: Size
  flowLengths: Float64Array
  /** In mm of flow. */
  cost: number
}

/** All in mm. */
export const GATE_LAND = 1
const NOZZLE = 3
/** On each side. */
const SPRUE_TAPER = radians(1.5)
const WELL_DRAFT = radians(5)
/** The most of the part's surface that a gate may cover. */
const GATE_SHARE = 0.005
const CANDIDATES = 24
/** What a millimetre of uneven arrival at a hinge costs, in mm of flow. */
const HINGE_WEIGHT = 6
/** Factors on the flow, for a gate that is partly off the part's edge, and for one in the lighter side of a hinged part. */
const [OVERHANGING, LIGHTER_SIDE] = [3, 1.3]
const LABEL = 'sprue, runner and gate'

const wallOf = (part: Mesh): number => Math.min(6, (2 * volumeOf(part)) / areaOf(part))

export function bodyOf(mesh: Mesh): Body {
  const [graph, wall] = [flowGraphOf(mesh), wallOf(mesh)]
  return { mesh, graph, wall, hinges: hingesOf(mesh, graph, wall) }
}

export const runnerWidthFor = (part: Mesh): number => Math.round(2 * clamp(1.2 * wallOf(part) + 2, 3, 8)) / 2

/** Edge gates, best first: a short flow, from a thick place. With layouts, runners go straight to their junction. */
export function edgeGatings(site: Site, rim: RimPoint[], body: Body, layouts: Layout[], width: number): Gating[] {
  const mouths = rim.flatMap((point) => mouthAt(site, point) ?? [])
  const options = layouts.flatMap((layout) => {
    const [junction] = layout.junctions
    const runs = mouths.flatMap((mouth) => {
      if (!junction) return { mouth, direction: mouth.outward, length: GATE_LAND + 2 * width }
      const length = planDistance(mouth.at, junction)
      const direction = ahead([0, 0], ahead(junction, mouth.at, -1), 1 / length)
      const isSquare = Math.min(
        planDot(direction, mouth.outward),
        planDot(direction, junction) / Math.hypot(...junction),
      )
      return isSquare > 0.7 ? { mouth, direction, length } : []
    })
    const stride = Math.ceil((runs.length * layouts.length) / CANDIDATES / 2)
    return runs.filter((_, i) => i % stride === 0).map((run) => ({ ...run, layout }))
  })
  return options
    .flatMap(({ layout, ...run }) => {
      const branch = branchOf(site, body, run, width)
      if (!branch || (layout === SINGLE && marginAt(site, branch.end) < width / 2 + 2 * STEEL)) return []
      const build = (whole: Site): Feature | undefined =>
        edgeFeed(whole, layout, branch, branch.end, branch.size, width)
      return {
        layout,
        gates: [branch.at],
        graph: body.graph,
        flowLengths: branch.flowLengths,
        build,
        cost: branch.cost,
      }
    })
    .sort((a, b) => a.cost - b.cost)
}

/** None where the gate or its runner of that `width` does not fit. */
export function branchOf(site: Site, { mesh, graph, wall, hinges }: Body, run: Run, width: number): Branch | undefined {
  const { mouth, direction, length } = run
  const section = Math.min(wall, mouth.thickness, mouth.height[mouth.half])
  const size = gateSize(section, areaOf(mesh), width)
  const tools = branchTools(site, run, size, width)
  const end = ahead(mouth.at, direction, length)
  const seam = seamUnder(site, end, width / 2)
  if (!tools || !seam) return undefined
  const at: Vec3 = [...mouth.at, mouth.z]
  const lengths = flowLengths(graph, at)
  const climb = Math.max(...seam.map((z) => Math.abs(z - mouth.z)))
  const skew = 1 - planDot(direction, mouth.outward)
  let cost = longestOf(lengths) * (2 - section / wall + skew) * (opensWholly(site, run, size) ? 1 : OVERHANGING)
  if (hinges && !hinges.heaviest.has(lengths.indexOf(Math.min(...lengths)))) cost *= LIGHTER_SIDE
  if (hinges) cost += HINGE_WEIGHT * arrivalSpread(hinges, lengths)
  const inHalf = (tool: Mesh): Record<Half, Mesh[]> => ({ cavity: [], core: [], [mouth.half]: [tool] })
  const channels = { gate: inHalf(tools.gate), runner: inHalf(tools.runner) }
  return { ...channels, at, end, size, flowLengths: lengths, cost: cost + length / 2 + 2 * climb }
}

/** Whether both sides of the gate end in the part, and not in the steel beside a corner or over a thinner stretch. */
function opensWholly({ part }: Site, { mouth, direction }: Run, { width, depth }: Size): boolean {
  const inside = ahead(mouth.at, direction, -overlapAt(mouth, width))
  const level = mouth.z + SIGN[mouth.half] * 0.6 * Math.min(depth, mouth.height[mouth.half])
  return [-0.5, 0.5].every((side) => gridOf(part).contains([...ahead(inside, leftOf(direction), side * width), level]))
}

export type Size = { width: number; depth: number }

/** Six tenths of the wall deep, and as wide as the rule √area / 30 asks, but no narrower than twice its depth. */
function gateSize(section: number, area: number, runnerWidth: number): Size {
  const depth = clamp(
    0.6 * section,
    0.3,
    Math.min(0.5 * runnerWidth, Math.max(0.3, Math.sqrt((GATE_SHARE * area) / 2))),
  )
  return { depth, width: Math.min(0.7 * runnerWidth, Math.max(2 * depth, Math.sqrt(area) / 30)) }
}

export const runnerSize = (width: number): Size => ({ width, depth: 0.75 * width })

function branchTools(site: Site, { mouth, direction, length }: Run, gate: Size, width: number) {
  const line = { half: mouth.half, from: mouth.at, direction, mouthLevel: mouth.z }
  const ramp = GATE_LAND + width / 2
  if (length < ramp + width / 2) return undefined
  const gateStops = [-overlapAt(mouth, gate.width), ramp].map((s) => ({ s, ...gate }))
  const runnerStops = [
    { s: GATE_LAND, width: 1.1 * gate.width, depth: 1.1 * gate.depth },
    ...[ramp, length + OVERRUN].map((s) => ({ s, ...runnerSize(width) })),
  ]
  const [gateTool, runnerTool] = [gateStops, runnerStops].map((stops) => grooveTool(site, { ...line, stops }))
  return gateTool && runnerTool && { gate: gateTool, runner: runnerTool }
}

/** The channels in every cavity, with the sprue at their `end` or in the middle of the layout. */
export function edgeFeed(
  site: Site,
  { copies, junctions }: Layout,
  channels: Channels,
  end: Point,
  gate: Size,
  width: number,
): Feature | undefined {
  const [gates, runners] = [channels.gate, channels.runner].map((tools) => {
    const [cavity, core] = HALVES.map((half) =>
      copies.flatMap((copy) => tools[half].map((tool) => copiedMesh(copy, tool))),
    )
    return { cavity, core }
  })
  const half = runners.cavity.length >= runners.core.length ? 'cavity' : 'core'
  let [at, mainWidth] = [junctions[0] ?? end, width]
  if (junctions.length === 2) {
    // The main runner carries twice the flow, and runs on past each junction to catch the cold front.
    const reach = planDistance(junctions[0], junctions[1]) / 2
    const direction = ahead([0, 0], ahead(junctions[1], junctions[0], -1), 0.5 / reach)
    at = ahead(junctions[0], direction, reach)
    mainWidth = Math.cbrt(2) * width
    const [full, tip] = [runnerSize(mainWidth), runnerSize(mainWidth / 2)]
    const stops = [
      { s: -reach - 1.5 * mainWidth, ...tip },
      { s: -reach - mainWidth, ...full },
      { s: reach + mainWidth, ...full },
      { s: reach + 1.5 * mainWidth, ...tip },
    ]
    const main = grooveTool(site, { half, from: at, direction, stops })
    if (!main) return undefined
    runners[half].push(main)
  }

  const [top, bottom] = [backOf(site, 'cavity'), backOf(site, 'core')]
  const [low, high] = seamUnder(site, at, 0.7 * mainWidth) ?? [NaN, NaN]
  const taper = (top - low) * Math.tan(SPRUE_TAPER)
  const radius = Math.max(0.6 * mainWidth, NOZZLE / 2 + taper)
  const floor = Math.max(low - mainWidth, (low + bottom) / 2)
  if (!(radius > 0) || !isClearAlong([site.part, ...site.actions], [...at, bottom], [...at, top], radius + STEEL / 2))
    return undefined
  const sprue = turned(at, [
    [low - OVERRUN, radius],
    [top + OVERRUN, radius - taper],
  ])
  const wellRadius = Math.max(radius / 2, radius - (high - floor) * Math.tan(WELL_DRAFT))
  const well = turned(at, [
    [floor, wellRadius],
    [high + OVERRUN, 1.02 * radius],
  ])
  const pinRadius = Math.floor(1.6 * wellRadius) / 2
  const puller = boreTo(site, 'core', { at, radius: pinRadius, near: floor, deep: floor })
  const cuts: Cut[] = [
    { name: 'sprue', sets: true, cavity: [sprue] },
    { name: 'cold-well', sets: true, core: [well] },
    { name: 'runner', sets: true, ...runners },
    { name: 'gate', sets: true, ...gates },
    { name: 'sprue-puller-hole', core: [puller] },
  ]
  return {
    label: LABEL,
    cuts,
    figures: [
      { key: 'gate', label: 'Gate', value: 'edge' },
      { key: 'gateWidth', label: 'Gate width', value: gate.width, unit: 'mm' },
      { key: 'gateDepth', label: 'Gate depth', value: gate.depth, unit: 'mm' },
      { key: 'runnerWidth', label: 'Runner width', value: width, unit: 'mm' },
    ],
    details: { sprue: { at: [...at, top], diameter: 2 * (radius - taper), pullerDiameter: 2 * pinRadius } },
  }
}

/** A cup or a disc fills evenly from its middle, and from its edge with a weld line opposite. */
export function suitsDirectSprue({ part }: Site, projectedArea: number): boolean {
  const [length, width, height] = boxSize(gridOf(part).bounds)
  const isRound = Math.abs(length / width - 1) < 0.05 && Math.abs(projectedArea / (length * width) - Math.PI / 4) < 0.03
  return isRound || (height > 0.5 * Math.max(length, width) && length < 1.5 * width && width < 1.5 * length)
}

/**
 * The sprue straight onto the part, as near its middle as it will seat, and within `range` of the part's width.
 * On a hinged part, that is the middle of the heaviest side.
 */
export function directGating(site: Site, { mesh, graph, hinges }: Body, range: number): Gating | undefined {
  const { bounds } = gridOf(mesh)
  const [x, y] = hinges ? meanOf([...hinges.heaviest].map((i) => graph.points[i])) : boxCentre(bounds)
  const reach = range * Math.max(...boxSize(bounds).slice(0, 2))
  const largest = Math.sqrt((2 * GATE_SHARE * areaOf(site.part)) / Math.PI)
  const top = backOf(site, 'cavity')
  const seatOf = (at: Point): Seat | undefined => {
    const face = seatAt(site, 'cavity', at, NOZZLE / 2, 0.6)
    const radius = face && NOZZLE / 2 + (top - face.deep) * Math.tan(SPRUE_TAPER)
    const seat = radius && radius <= largest ? seatAt(site, 'cavity', at, radius, 0.6) : undefined
    return seat && isBorable(site, 'cavity', seat) ? seat : undefined
  }
  for (let ring = 0; ring <= 12; ring++) {
    for (const point of ringAbout([x, y], (reach * ring) / 12, 1 + 6 * ring)) {
      const seat = seatOf(point)
      if (!seat) continue
      const at: Vec3 = [...point, seat.near]
      const feature: Feature = {
        label: 'sprue',
        cuts: [{ name: 'sprue', sets: true, cavity: [boreTo(site, 'cavity', seat, NOZZLE / 2)] }],
        figures: [
          { key: 'gate', label: 'Gate', value: 'direct' },
          { key: 'gateWidth', label: 'Gate width', value: 2 * seat.radius, unit: 'mm' },
        ],
        details: { sprue: { at: [...point, top], diameter: NOZZLE } },
      }
      return { layout: SINGLE, gates: [at], graph, flowLengths: flowLengths(graph, at), build: () => feature }
    }
  }
  return undefined
}
