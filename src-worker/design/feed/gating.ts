// Where the melt enters an injection mold: gate, runner and sprue.
import { boxCentre, boxSize } from '../../geometry/box'
import { clamp, radians } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import type { Point } from '../parting/outline'
import { planDistance } from '../parting/stations'
import type { Cut, Feature } from './assembly'
import { boreTo, isBorable, OVERRUN, seatAt, turned, type Seat } from './bores'
import { copiedMesh, SINGLE, type Layout } from './cavities'
import { flowLengths, longestOf, type FlowGraph } from './flow'
import { grooveTool } from './grooves'
import { mouthAt, overlapAt, type Mouth, type RimPoint } from './mouths'
import { ahead, backOf, isClearAlong, marginAt, planDot, ringAbout, seamUnder, STEEL, type Site } from './site'

/** One way to feed the mold, worked out on its first cavity. */
export interface Gating {
  layout: Layout
  at: Vec3
  flowLengths: Float64Array
  /** The feed on the site of the whole layout, if it fits there. */
  build(site: Site): Feature | undefined
}

/** All in mm. */
const GATE_LAND = 1
const NOZZLE = 3
/** On each side. */
const SPRUE_TAPER = radians(1.5)
const WELL_DRAFT = radians(5)
/** The most of the part's surface that a gate may cover. */
const GATE_SHARE = 0.005
const CANDIDATES = 24
const LABEL = 'sprue, runner and gate'

/** The part's mean wall, as far as it bears on the feed. */
const wallOf = (part: Mesh): number => Math.min(6, (2 * volumeOf(part)) / areaOf(part))

export const runnerWidthFor = (part: Mesh): number => Math.round(2 * clamp(1.2 * wallOf(part) + 2, 3, 8)) / 2

/** Edge gates, best first: a short flow, from a thick place. With layouts, runners go straight to their junction. */
export function edgeGatings(site: Site, rim: RimPoint[], graph: FlowGraph, layouts: Layout[], width: number): Gating[] {
  const area = areaOf(site.part)
  const wall = wallOf(site.part)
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
    .flatMap(({ mouth, direction, length, layout }) => {
      const section = Math.min(wall, mouth.thickness, mouth.height[mouth.half])
      const gate = gateSize(section, area, width)
      const tools = branchTools(site, mouth, direction, length, gate, width)
      const sprue = ahead(mouth.at, direction, length)
      const seam = seamUnder(site, sprue, width / 2)
      if (!tools || !seam || (layout === SINGLE && marginAt(site, sprue) < width / 2 + 2 * STEEL)) return []
      const at: Vec3 = [...mouth.at, mouth.z]
      const lengths = flowLengths(graph, at)
      const climb = Math.max(...seam.map((z) => Math.abs(z - mouth.z)))
      const skew = 1 - planDot(direction, mouth.outward)
      const cost = longestOf(lengths) * (2 - section / wall + skew) + length / 2 + 2 * climb
      const build = (whole: Site): Feature | undefined => edgeFeed(whole, layout, mouth, tools, sprue, gate, width)
      return { layout, at, flowLengths: lengths, build, cost }
    })
    .sort((a, b) => a.cost - b.cost)
}

type Size = { width: number; depth: number }

/** Six tenths of the wall deep, and as wide as the rule √area / 30 asks, but no narrower than twice its depth. */
function gateSize(section: number, area: number, runnerWidth: number): Size {
  const depth = clamp(
    0.6 * section,
    0.3,
    Math.min(0.5 * runnerWidth, Math.max(0.3, Math.sqrt((GATE_SHARE * area) / 2))),
  )
  return { depth, width: Math.min(0.7 * runnerWidth, Math.max(2 * depth, Math.sqrt(area) / 30)) }
}

const runnerSize = (width: number): Size => ({ width, depth: 0.75 * width })

function branchTools(site: Site, mouth: Mouth, direction: Point, length: number, gate: Size, width: number) {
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

function edgeFeed(
  site: Site,
  { copies, junctions }: Layout,
  { half }: Mouth,
  tools: { gate: Mesh; runner: Mesh },
  end: Point,
  gate: Size,
  width: number,
): Feature | undefined {
  const runners = copies.map((copy) => copiedMesh(copy, tools.runner))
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
    runners.push(main)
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
    { name: 'runner', sets: true, [half]: runners },
    { name: 'gate', sets: true, [half]: copies.map((copy) => copiedMesh(copy, tools.gate)) },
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

/** The sprue straight onto the part, as near its middle as it will seat, and within `range` of the part's width. */
export function directGating(site: Site, graph: FlowGraph, range: number): Gating | undefined {
  const { bounds } = gridOf(site.part)
  const [x, y] = boxCentre(bounds)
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
      return { layout: SINGLE, at, flowLengths: flowLengths(graph, at), build: () => feature }
    }
  }
  return undefined
}
