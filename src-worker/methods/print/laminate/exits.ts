// How plugs get out, and in what order.
import { bothWays, distinctAxes, hemisphereSamples } from '../../../geometry/sphere'
import { along, dot, unit, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { movedMesh, type Mesh } from '../../../mesh/mesh'
import { axesOf } from '../../../design/pull/blank'
import { extentAlong } from '../../../design/pull/seeds'
import { isSquare } from './stack'
import type { Workshop } from './workshop'

/** Straight out along `direction`. A plug behind a lip is first slid into the room that others have left. */
export interface Exit {
  slide?: { direction: Vec3; distance: number }
  direction: Vec3
}

export interface Pulled extends Exit {
  mesh: Mesh
}

const SPREAD_AXES = 16
/** Of the plug's own length along the slide. */
const SLIDE_LENGTHS = [1.05, 0.5]
/** The exact tests that may fail for one plug, after its probes have passed. */
const MOST_FAILURES = 12

const slid = (mesh: Mesh, { slide }: Exit): Mesh =>
  slide ? movedMesh(mesh, (p) => along(p, slide.direction, slide.distance)) : mesh

/** The nearest direction along the sheets; none for one that is nearly square to them. */
const levelled = ([x, y]: Vec3): Vec3[] => (Math.hypot(x, y) > 0.1 ? [unit([x, y, 0])] : [])

const levelSamples = (count: number): Vec3[] =>
  Array.from({ length: count }, (_, i) => (Math.PI * (i + 0.5)) / count).map((turn) => [
    Math.cos(turn),
    Math.sin(turn),
    0,
  ])

export class Exits {
  /** The pull, and then the part's own axes. */
  readonly axes: Vec3[]
  /** Both ways along those, and then evenly spread ones. */
  readonly directions: Vec3[]
  private readonly searches = new WeakMap<Mesh, { found: Exit[]; rest: Generator<Exit> }>()

  constructor(
    private readonly shop: Workshop,
    pull: Vec3,
    attempt: number,
    /** Allows only moves along the sheets or square to them. */
    private readonly squareOnly: boolean,
  ) {
    const own = [pull, ...axesOf(shop.part)]
    const axes = squareOnly ? [...own.filter(isSquare), Z, ...own.flatMap(levelled), X, Y] : own
    const all = axes.map((direction) => ({ direction }))
    this.axes = distinctAxes(all, 1e-4).map(({ direction }) => direction)
    const spread = (squareOnly ? levelSamples : hemisphereSamples)(SPREAD_AXES + attempt)
    this.directions = bothWays([...this.axes, ...spread])
  }

  isDrawable(plug: Mesh): boolean {
    return !this.pastPart(plug).next().done
  }

  /** A direction in which the plug passes the part with no slide first. */
  straightOut(plug: Mesh): Vec3 | undefined {
    const [exit] = this.pastPart(plug)
    return exit && !exit.slide ? exit.direction : undefined
  }

  /** Pulls whatever is free, again and again. A plug that has left hinders no other, so no order is missed. */
  inOrder(plugs: Mesh[]): { pulled: Pulled[]; stuck: Mesh[] } {
    const pulled: Pulled[] = []
    const left = new Set(plugs)
    const blockers = new Map<Exit, Mesh | undefined>()
    for (let before = Infinity; left.size < before;) {
      before = left.size
      for (const mesh of left) {
        for (const exit of this.pastPart(mesh)) {
          if (left.has(blockers.get(exit)!)) continue
          blockers.set(
            exit,
            [...left].find((other) => other !== mesh && !this.clears(mesh, other, exit)),
          )
          if (blockers.get(exit)) continue
          pulled.push({ mesh, ...exit })
          left.delete(mesh)
          break
        }
      }
    }
    return { pulled, stuck: [...left] }
  }

  private clears(plug: Mesh, obstacle: Mesh, exit: Exit): boolean {
    const { slide, direction } = exit
    if (slide && !this.shop.clears(plug, obstacle, slide.direction, slide.distance)) return false
    return this.shop.clears(slid(plug, exit), obstacle, direction)
  }

  /** The exits that the part allows, each searched for once and only when asked. */
  private *pastPart(plug: Mesh): Generator<Exit> {
    if (!this.searches.has(plug)) this.searches.set(plug, { found: [], rest: this.search(plug) })
    const { found, rest } = this.searches.get(plug)!
    yield* found
    for (let next = rest.next(); !next.done; next = rest.next()) {
      found.push(next.value)
      yield next.value
    }
  }

  private *search(plug: Mesh): Generator<Exit> {
    const { shop } = this
    const probes = shop.probesOf(plug)
    let failures = 0
    for (const exit of this.candidates(plug)) {
      const { slide, direction } = exit
      const start = (p: Vec3): Vec3 => (slide ? along(p, slide.direction, slide.distance) : p)
      if (probes.some((p) => shop.isBlocked(start(p), direction))) continue
      if (this.clears(plug, shop.part, exit)) yield exit
      else if (++failures === MOST_FAILURES) return
    }
  }

  private *candidates(plug: Mesh): Generator<Exit> {
    const own = this.directions.slice(0, 2 * this.axes.length)
    for (const direction of own) yield { direction }
    const { directions } = this.shop.mapOf(plug)
    const central = this.squareOnly ? directions.flatMap(levelled) : directions
    for (const direction of [...central, ...this.directions.slice(own.length)]) yield { direction }
    for (const share of SLIDE_LENGTHS) {
      for (const first of [...own, ...central]) {
        const slide = { direction: first, distance: share * extentAlong(plug, first) }
        if (!this.shop.clearsPart(plug, first, slide.distance)) continue
        for (const direction of own) if (Math.abs(dot(direction, first)) < 0.99) yield { slide, direction }
      }
    }
  }
}
