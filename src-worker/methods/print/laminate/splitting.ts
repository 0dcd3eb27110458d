// Splits a plug that cannot be drawn: by one plane if that frees both sides, else by taking off all that one pull can.
import { boundsOf, boxCentre } from '../../../geometry/box'
import { frameAlong, type Frame } from '../../../geometry/frame'
import { dot, type Vec3 } from '../../../geometry/vec3'
import { insetMesh } from '../../../mesh/inset'
import { meshInto, type Mesh } from '../../../mesh/mesh'
import type { Point } from '../../../design/parting/outline'
import { SHADOW_PRECISION } from '../../../solid/peel'
import { kernel, toSolid, type Manifold } from '../../../solid/manifold'
import { offsetRegion } from '../../../solid/offset'
import type { Piece } from '../../../solid/saw'
import { levelGround, shadowSolid } from '../../../solid/shadow-solid'
import type { Exits } from './exits'
import type { Workshop } from './workshop'

const PLANES_TRIED = 3
const MOST_FRAGMENTS = 4
/** Each costs a shadow of the whole part. */
const MOST_PEELING_DIRECTIONS = 10
/** In tolerances. Each shadow reaches a little further out than the last, so that it takes no film off what that one left. */
const [FIRST_INSET, INSET_STEP] = [0.14, -0.01]
/** The share of a plug's probes that a pull must free to be worth a cut. */
const LEAST_FREED = 0.15
/** What the halves can take along costs no piece, and the part's own axes leave the least behind. */
const [PULL_BONUS, AXIS_BONUS] = [1.3, 1.15]

interface Shadow {
  /** All that the part hides from a direction. */
  hidden: Manifold
  /** The hull's outline, shrunk as the part was and drawn out. Where a lid runs along the shadow, a film lies outside it. */
  bore: Manifold
}

export class Splitter {
  private readonly shadows = new Map<Vec3, Shadow>()

  constructor(
    private readonly shop: Workshop,
    private readonly hull: Mesh,
    private readonly exits: Exits,
  ) {}

  /** Undefined if no cut helps. `isWorthPulling` keeps specks from being cut off. */
  split(plug: Piece, isWorthPulling: (piece: Piece) => boolean): Piece[] | undefined {
    const probes = this.shop.probesOf(plug.mesh)
    const blocked = this.exits.directions.map((direction) => probes.filter((p) => this.shop.isBlocked(p, direction)))
    return this.halved(plug, blocked) ?? this.peeled(plug, blocked, probes.length, isWorthPulling)
  }

  /** Of the planes that have each side free in some direction, the one with the least cut area. */
  private halved(plug: Piece, blocked: Vec3[][]): Piece[] | undefined {
    const options = this.exits.axes.flatMap((normal) => {
      const levels = blocked.filter(({ length }) => length).map((points) => points.map((p) => dot(p, normal)))
      const [from, to] = [Math.min(...levels.map((all) => Math.max(...all))), Math.max(...levels.map((all) => Math.min(...all)))] // prettier-ignore
      if (!(from < to)) return []
      const middle = boxCentre(boundsOf(meshInto(frameAlong(normal), plug.mesh).positions))[2]
      return [{ normal, offset: from < middle && middle < to ? middle : (from + to) / 2 }]
    })
    const areaOf = (pieces: Piece[]): number => pieces.reduce((sum, { solid }) => sum + solid.surfaceArea(), 0)
    return options
      .slice(0, PLANES_TRIED)
      .map((plane) => this.shop.saw.cut(plug, plane))
      .filter(({ length }) => length > 1 && length <= MOST_FRAGMENTS)
      .sort((a, b) => areaOf(a) - areaOf(b))
      .find((fragments) => fragments.every((fragment) => this.exits.isDrawable(fragment.mesh)))
  }

  private peeled(
    plug: Piece,
    blocked: Vec3[][],
    probes: number,
    isWorthPulling: (piece: Piece) => boolean,
  ): Piece[] | undefined {
    const { own, saw } = this.shop
    const ranked = this.exits.directions
      .map((direction, i) => {
        const bonus =
          i < 2 ? PULL_BONUS : i < 2 * this.exits.axes.length || this.shadows.has(direction) ? AXIS_BONUS : 1
        return { direction, freed: 1 - blocked[i].length / probes, bonus }
      })
      .filter(({ direction }) => this.shadows.size < MOST_PEELING_DIRECTIONS || this.shadows.has(direction))
      .filter(({ freed }) => freed >= LEAST_FREED)
      .sort((a, b) => b.freed * b.bonus - a.freed * a.bonus)
    for (const { direction } of ranked.slice(0, 2)) {
      const shadow = this.shadowAlong(direction)
      const [hidden, open] = plug.solid.split(shadow.hidden).map(own)
      const bodies = saw.bodiesOf(own(open.intersect(shadow.bore)))
      const taken = bodies.filter((body) => isWorthPulling(body) && this.shop.clearsPart(body.mesh, direction))
      if (taken.length === 0) continue
      const spare = bodies.filter((body) => !taken.includes(body)).map(({ solid }) => solid)
      const rest = saw.bodiesOf(spare.length ? own(kernel.Manifold.union([hidden, ...spare])) : hidden)
      return [...taken, ...rest]
    }
    return undefined
  }

  private shadowAlong(direction: Vec3): Shadow {
    if (!this.shadows.has(direction)) {
      const { part, tolerance, own } = this.shop
      const inset = (FIRST_INSET + INSET_STEP * this.shadows.size) * tolerance
      const frame = frameAlong(direction)
      const surface = meshInto(frame, insetMesh(part, inset))
      const { min, max } = boundsOf(surface.positions)
      const lowest = min[2]
      const shadow = shadowSolid(surface, levelGround(surface, lowest - 1, 1), lowest - 2, SHADOW_PRECISION * inset)
      const { positions } = meshInto(frame, this.hull)
      const plan = Array.from({ length: positions.length / 3 }, (_, v): Point => [
        positions[3 * v],
        positions[3 * v + 1],
      ])
      const outline = own(
        offsetRegion(own(kernel.CrossSection.hull([plan])), -(1 + 2 * SHADOW_PRECISION) * inset, 'Miter'),
      )
      const prism = own(own(outline.extrude(max[2] - lowest + 2)).translate(0, 0, lowest - 1))
      const [hidden, bore] = [own(toSolid(shadow)), prism].map((solid) => own(solid.transform(matrixOf(frame))))
      this.shadows.set(direction, { hidden, bore })
    }
    return this.shadows.get(direction)!
  }
}

const matrixOf = ({ x, y, z }: Frame): Parameters<Manifold['transform']>[0] => [...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1]
