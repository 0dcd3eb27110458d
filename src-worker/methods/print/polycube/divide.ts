// Cuts the part along the seams between boxes, one plane at a time, so that the pieces tile it whatever the map.
import type { Plane } from '../../../geometry/plane'
import type { Vec3 } from '../../../geometry/vec3'
import { labelsOf } from '../../../mesh/faces'
import { facetsOf } from '../../../mesh/measure'
import { centroidsOf, imageOf, type Body } from './body'
import { distanceToBox, hullOf, nearestBoxes, rectangleOf, type Boxes } from './boxes'
import type { Cutter } from './cutter'
import { JointFitter } from './joint-plane'
import { LABEL_AXES } from './labels'
import { bySeam, seamsOf, sideArea, type Seam } from './seams'

/** The largest sides of a seam give its plane. */
const GUIDING_SIDES = 6
/** A part of the polycube gets a piece only if this share of its surface lies in one fragment. */
const LEAST_HELD = 0.5
/** Cuts that may be tried and refused, per piece allowed. */
const REFUSALS = 3

export interface Block {
  body: Body
  boxes: number[]
}

export interface Division {
  /** Boxes are left joined rather than exceed this. */
  mostPieces: number
  /** Whether to keep a cut that only divides a larger box. */
  isWorthIt(parent: Body, bodies: Body[]): boolean
  progress(fraction: number): void
}

export class Divider {
  private readonly corners = new Map<string, Vec3>()

  constructor(
    private readonly cutter: Cutter,
    private readonly polycube: Boxes,
    private readonly mapBack: (point: Vec3) => Vec3,
  ) {}

  /** Limbs come off first, the largest first. */
  divide(bodies: Body[], { mostPieces, isWorthIt, progress }: Division): Block[] {
    const withSeams = (block: Block): Block & { seams: Seam[] } => ({
      ...block,
      seams: seamsOf(this.polycube, block.boxes),
    })
    const blocks = this.shared(bodies, [...this.polycube.boxes.keys()].map((box) => [box])).map(withSeams) // prettier-ignore
    for (let refusals = 0; blocks.length < mostPieces && refusals < REFUSALS * mostPieces;) {
      const [block] = blocks.filter(({ seams }) => seams.length).sort((a, b) => bySeam(a.seams[0], b.seams[0]))
      if (!block) break
      const seam = block.seams.shift()!
      const cut = this.cutAlong(block, seam)
      if (cut && blocks.length + cut.length - 1 <= mostPieces && (seam.isConcave || isWorthIt(block.body, cut)))
        blocks.splice(blocks.indexOf(block), 1, ...this.shared(cut, seam.parts).map(withSeams))
      else refusals++
      progress(Math.max(blocks.length, refusals / REFUSALS) / mostPieces)
    }
    return blocks.map(({ body, boxes }) => ({ body, boxes }))
  }

  /** Gives each part's boxes to the body that has most of its surface. */
  private shared(bodies: Body[], parts: number[][]): Block[] {
    const held = bodies.map((body) => this.areasByPart(body, [[...body.cuts.keys()]], parts)[0])
    const blocks = bodies.map((body): Block => ({ body, boxes: [] }))
    const largest = held.map((areas) => areas.reduce((sum, area) => sum + area, 0))
    parts.forEach((part, p) => {
      const shares = held.some((areas) => areas[p] > 0) ? held.map((areas) => areas[p]) : largest
      blocks[shares.indexOf(Math.max(...shares))].boxes.push(...part)
    })
    return blocks
  }

  private cutAlong({ body }: Block, seam: Seam): Body[] | undefined {
    const plane = this.planeOf(body, seam)
    const section = this.cutter.sectionOf(body, plane)
    const areas = this.areasByPart(section.body, section.fragments, seam.parts)
    const sizeable = this.cutter.sizeable(section, plane)
    // A part's fragments may be joined only through the other side, so its largest alone is sure to be a body.
    const partOfSeed = new Map<number, number>()
    seam.parts.forEach((_, p) => {
      const mostly = sizeable.filter((n) => areas[n][p] === Math.max(...areas[n]))
      const held = mostly.reduce((sum, n) => sum + areas[n][p], 0)
      if (held > LEAST_HELD * areas.reduce((sum, row) => sum + row[p], 0))
        partOfSeed.set(mostly.sort((a, b) => areas[b][p] - areas[a][p])[0], p)
    })
    const liking = (n: number, seed: number): number => areas[n][partOfSeed.get(seed)!] / Math.max(...areas[n], 1e-30)
    return partOfSeed.size > 1 ? this.cutter.cut(section, plane, [...partOfSeed.keys()], liking) : undefined
  }

  private planeOf({ mesh, images }: Body, { sides, parts }: Seam): Plane {
    const { grain, snap, faces } = this.cutter
    const guides = sides.toSorted((a, b) => sideArea(b) - sideArea(a)).slice(0, GUIDING_SIDES)
    const corners = new Set(
      guides.flatMap(({ bounds, axis }) => rectangleOf(bounds, axis)).map((p) => this.cornerAt(p)),
    )
    const extent = hullOf(sides.map(({ bounds }) => bounds))
    const wishes = {
      parts: parts.length,
      partOf: this.partsAt(images, parts),
      depths: new Float64Array(images.length / 3).map((_, v) => distanceToBox(extent, images, v)),
    }
    return new JointFitter(mesh, grain, snap).fit(wishes, [...corners], LABEL_AXES[2 * sides[0].axis], faces)
  }

  private cornerAt(point: Vec3): Vec3 {
    const corner = this.corners.get(point.join()) ?? this.mapBack(point)
    this.corners.set(point.join(), corner)
    return corner
  }

  /** For each point of polycube space, the part with the nearest box. */
  private partsAt(points: Float64Array, parts: number[][]): Int32Array {
    const members = parts.flat()
    const partOf = labelsOf(parts, this.polycube.boxes.length)
    const boxes = members.map((box) => this.polycube.boxes[box])
    return nearestBoxes(boxes, points).map((n) => partOf[members[n]])
  }

  /** For each group of a body's triangles, its area in each part. */
  private areasByPart(body: Body, groups: number[][], parts: number[][]): Float64Array[] {
    const { areas } = facetsOf(body.mesh)
    const partOf = this.partsAt(centroidsOf(imageOf(body)), parts)
    return groups.map((triangles) => {
      const sums = new Float64Array(parts.length)
      for (const t of triangles) sums[partOf[t]] += areas[t]
      return sums
    })
  }
}
