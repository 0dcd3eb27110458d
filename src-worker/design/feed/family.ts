// The feed of a part that has several bodies: an edge gate on each, and runners that branch from one sprue.
import { boxSize } from '../../geometry/box'
import type { Mesh } from '../../mesh/mesh'
import type { Point } from '../parting/outline'
import { planDistance } from '../parting/stations'
import { nearestBodyAmong } from './bodies'
import { OVERRUN } from './bores'
import type { Layout } from './cavities'
import { longestOf, type FlowGraph } from './flow'
import { branchOf, edgeFeed, GATE_LAND, runnerSize, type Body, type Branch, type Channels, type Gating } from './gating'
import { grooveTool } from './grooves'
import { mouthAt, type RimPoint } from './mouths'
import { ahead, backOf, isClear, isClearAlong, marginAt, seamAt, STEEL, type Half, type Site } from './site'

/** For each body. */
const GATES_TRIED = 32
/** Along the longer side of the block. */
const MOST_NODES = 120
/** Places for the sprue that are offered, and the least distance between two of them, in runner widths. */
const [SPRUES, SPRUE_SPACING] = [4, 2]
/** What a millimetre of runner costs, in mm of flow through the part. */
const RUNNER_COST = 0.5

/** A square grid of the places on the parting surface where a runner has room. */
interface Grid {
  points: Point[]
  neighbours: number[][]
  step: number
}

/** From every node of the grid, the cheapest way to a gate of one body. */
interface Ways {
  costs: Float64Array
  /** The next node, or −1 at the last. */
  next: Int32Array
  /** By the last node of a way. */
  branches: Map<number, Branch>
}

/** Whether a runner could stand at this place of the parting surface, with `spare` mm to spare. */
function hasRoom(site: Site, at: Point, width: number, spare: number): boolean {
  const z = marginAt(site, at) < width / 2 + 2 * STEEL ? undefined : seamAt(site, at)
  const room = runnerSize(width).depth + STEEL / 2 + spare
  return z !== undefined && isClear([site.part, ...site.actions], [...at, z], room)
}

function gridOver(site: Site, width: number): Grid {
  const [length, breadth] = boxSize(site.block)
  const step = Math.max(width / 3, Math.max(length, breadth) / MOST_NODES)
  const [columns, rows] = [length, breadth].map((side) => Math.floor(side / step / 2))
  const grid: Grid = { points: [], neighbours: [], step }
  const nodes = new Map<string, number>()
  for (let i = -columns; i <= columns; i++) {
    for (let j = -rows; j <= rows; j++) {
      const at: Point = [site.block.min[0] + length / 2 + i * step, site.block.min[1] + breadth / 2 + j * step]
      // With this to spare, the straight line between two nodes has room too.
      if (!hasRoom(site, at, width, step / 3)) continue
      const node = grid.points.push(at) - 1
      const earlier = [[i - 1, j - 1], [i - 1, j], [i - 1, j + 1], [i, j - 1]].flatMap((key) => nodes.get(`${key}`) ?? []) // prettier-ignore
      grid.neighbours.push(earlier)
      for (const other of earlier) grid.neighbours[other].push(node)
      nodes.set(`${[i, j]}`, node)
    }
  }
  return grid
}

const nearestNode = ({ points }: Grid, at: Point): number =>
  points.reduce((best, p, i) => (planDistance(p, at) < planDistance(points[best], at) ? i : best), 0)

function waysTo(grid: Grid, offered: Branch[], width: number): Ways {
  const { points, neighbours } = grid
  const costs = new Float64Array(points.length).fill(Infinity)
  const ways: Ways = { costs, next: new Int32Array(points.length).fill(-1), branches: new Map() }
  for (const branch of offered) {
    const node = nearestNode(grid, branch.end)
    if (planDistance(points[node], branch.end) > width / 2 + grid.step || branch.cost >= costs[node]) continue
    costs[node] = branch.cost
    ways.branches.set(node, branch)
  }
  const front = new Set(ways.branches.keys())
  for (const node of front) {
    front.delete(node)
    for (const other of neighbours[node]) {
      const cost = costs[node] + RUNNER_COST * planDistance(points[node], points[other])
      if (cost >= costs[other]) continue
      ;[costs[other], ways.next[other]] = [cost, node]
      front.add(other)
    }
  }
  return ways
}

/** As few straight grooves as follow the path. `first` counts the grooves cut before these. */
function groovesAlong(site: Site, path: Point[], half: Half, width: number, first: number): Mesh[] | undefined {
  const tools: Mesh[] = []
  function straight(from: Point, to: Point): Mesh | undefined {
    const length = planDistance(from, to)
    // Each runs on into the next, and differs a little from it, so that no two of their faces lie in one plane.
    const size = runnerSize(width * (0.99 - 0.01 * ((first + tools.length) % 7)))
    const direction = ahead([0, 0], ahead(to, from, -1), 1 / length)
    const past = (overrun: number): Mesh | undefined =>
      grooveTool(site, { half, from, direction, stops: [-overrun, length + overrun].map((s) => ({ s, ...size })) })
    // Where it heads for the part, there is no room to run on far.
    return past(width / 3) ?? past(OVERRUN)
  }
  // Grooves that end within a third of their width of each other are joined already.
  for (let at = 0; planDistance(path[at], path[path.length - 1]) > width / 3;) {
    let [to, tool]: [number, Mesh | undefined] = [path.length, undefined]
    while (!tool && --to > at) tool = planDistance(path[at], path[to]) > 0 ? straight(path[at], path[to]) : undefined
    if (!tool) return undefined
    tools.push(tool)
    at = to
  }
  return tools
}

/** The bodies' graphs as one. Each body's flow is stretched to the longest, so that all get vents where they fill last. */
function jointFlow(fed: { body: Body; branch: Branch }[]): Pick<Gating, 'graph' | 'flowLengths'> {
  const longest = Math.max(...fed.map(({ branch }) => longestOf(branch.flowLengths)))
  const graph: FlowGraph = { points: [], neighbours: [], reach: Math.max(...fed.map(({ body }) => body.graph.reach)) }
  const lengths = fed.flatMap(({ body, branch }) => {
    const first = graph.points.length
    graph.points.push(...body.graph.points)
    graph.neighbours.push(...body.graph.neighbours.map((others) => others.map((i) => first + i)))
    const stretch = longest / longestOf(branch.flowLengths)
    return [...branch.flowLengths].map((length) => stretch * length)
  })
  return { graph, flowLengths: Float64Array.from(lengths) }
}

/** The nodes where a sprue may stand: first those that reach the most bodies, and of those the most evenly and shortly. */
function spruePlaces(site: Site, grid: Grid, ways: Ways[], width: number): Point[] {
  const least = ways.map(({ costs }) => costs.reduce((a, b) => Math.min(a, b), Infinity))
  const ranked = grid.points
    .map((at, node) => {
      const extra = ways.map(({ costs }, k) => costs[node] - least[k]).filter(Number.isFinite)
      return { at, reached: extra.length, cost: Math.max(...extra) + extra.reduce((a, b) => a + b, 0) / extra.length }
    })
    .filter(({ reached }) => reached > 0)
    .sort((a, b) => b.reached - a.reached || a.cost - b.cost)
  const places: Point[] = []
  for (const { at } of ranked) {
    if (places.some((other) => planDistance(at, other) < SPRUE_SPACING * width)) continue
    const [bottom, top] = [backOf(site, 'core'), backOf(site, 'cavity')]
    if (!isClearAlong([site.part, ...site.actions], [...at, bottom], [...at, top], 0.6 * width + STEEL / 2)) continue
    if (places.push(at) === SPRUES) break
  }
  return places
}

/** Best first. A body that no runner reaches is left out. With layouts, the runners start at the first junction. */
export function familyGatings(site: Site, rim: RimPoint[], bodies: Body[], layouts: Layout[], width: number): Gating[] {
  const grid = gridOver(site, width)
  if (!grid.points.length) return []
  const nearestBody = nearestBodyAmong(bodies.map(({ mesh }) => mesh))
  const mouths = rim.flatMap((point) => mouthAt(site, point) ?? [])
  const owners = mouths.map(({ at, z }) => nearestBody([...at, z]))
  const ways = bodies.map((body, k) => {
    const own = mouths.filter((_, i) => owners[i] === k)
    const tried = own.filter((_, i) => i % Math.ceil(own.length / GATES_TRIED) === 0)
    const runs = tried.map((mouth) => ({ mouth, direction: mouth.outward, length: GATE_LAND + 1.05 * width }))
    const branches = runs.flatMap((run) => branchOf(site, body, run, width) ?? [])
    return waysTo(
      grid,
      branches.filter(({ end }) => hasRoom(site, end, width, OVERRUN)),
      width,
    )
  })

  function gatingFrom(start: Point, layout: Layout): Gating | undefined {
    const channels: Channels = { gate: { cavity: [], core: [] }, runner: { cavity: [], core: [] } }
    const fed = bodies.flatMap((body, k) => {
      const { costs, next, branches } = ways[k]
      const nodes = [nearestNode(grid, start)]
      if (costs[nodes[0]] === Infinity) return []
      for (let node = next[nodes[0]]; node >= 0; node = next[node]) nodes.push(node)
      const branch = branches.get(nodes[nodes.length - 1])!
      const half = branch.runner.cavity.length ? 'cavity' : 'core'
      const path = [start, ...nodes.map((node) => grid.points[node]), branch.end]
      const grooves = groovesAlong(site, path, half, width, channels.runner[half].length)
      if (!grooves) return []
      channels.gate[half].push(...branch.gate[half])
      channels.runner[half].push(...branch.runner[half], ...grooves)
      return { body, branch }
    })
    if (!fed.length) return undefined
    const build: Gating['build'] = (whole) => edgeFeed(whole, layout, channels, start, fed[0].branch.size, width)
    return { layout, gates: fed.map(({ branch }) => branch.at), ...jointFlow(fed), build }
  }

  return layouts
    .flatMap((layout) => {
      const starts = layout.junctions.length ? layout.junctions.slice(0, 1) : spruePlaces(site, grid, ways, width)
      return starts.flatMap((start) => gatingFrom(start, layout) ?? [])
    })
    .sort((a, b) => b.gates.length - a.gates.length)
}
