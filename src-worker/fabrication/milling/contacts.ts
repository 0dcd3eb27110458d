// Where pieces touch, and joining them there again.
import type { Mat4, Vec2 } from 'manifold-3d'
import { frameAlong, pointInto, type Frame } from '../../geometry/frame'
import type { Plane } from '../../geometry/plane'
import { dot, scale, vectorAt } from '../../geometry/vec3'
import { facesOf } from '../../mesh/flat-faces'
import { borderLoops, loopPoints } from '../../mesh/loops'
import { triangleCount, vertexCount, type Mesh } from '../../mesh/mesh'
import { kernel, type CrossSection, type Manifold } from '../../solid/manifold'
import type { Piece, Saw } from '../../solid/saw'
import { Assembly } from './assembly'

export interface Contact {
  seam: Plane
  /** Behind the seam's normal, and in front of it. */
  below: Piece
  above: Piece
  /** In the x and y of `seamFrame`. */
  section: CrossSection
}

/** In tolerances: how near a face lies to its seam, and how far a bridge reaches into the pieces that it joins. */
const ON_SEAM = 0.02
const BRIDGE = 0.025
/** In tolerances: the steps that a bridge leaves are smoothed away. */
const SMOOTHED = 0.05
/** In tolerances: the most that this may move the surface on average. */
const DRIFT = 0.002

export const seamFrame = ({ normal, offset }: Plane): Frame => frameAlong(normal, undefined, scale(normal, offset))

/** From a frame's coordinates to its parent's. */
export const placed = (solid: Manifold, { x, y, z, origin }: Frame): Manifold =>
  solid.transform([...x, 0, ...y, 0, ...z, 0, ...origin, 1] as Mat4)

/** The outlines of the mesh's faces on the seam: counter-clockwise for those that face along its normal. */
function outlinesOn(mesh: Mesh, seam: Plane, tolerance: number): Vec2[][] {
  const isOn = new Uint8Array(vertexCount(mesh)).map(
    (_, v) => +(Math.abs(dot(vectorAt(mesh.positions, v), seam.normal) - seam.offset) < ON_SEAM * tolerance),
  )
  const members: number[] = []
  for (let t = 0, v = mesh.triangles; t < triangleCount(mesh); t++) {
    if (isOn[v[3 * t]] && isOn[v[3 * t + 1]] && isOn[v[3 * t + 2]]) members.push(t)
  }
  if (members.length === 0) return []
  const frame = seamFrame(seam)
  return borderLoops(members, facesOf(mesh).twins).map((loop) =>
    loopPoints(mesh, loop).map((p) => pointInto(frame, p).slice(0, 2) as Vec2),
  )
}

export function contactsOf({ own, seams, tolerance }: Saw, pieces: Piece[]): Contact[] {
  return seams.flatMap((seam) => {
    const sides = pieces.flatMap((piece) => {
      const loops = outlinesOn(piece.mesh, seam, tolerance)
      if (loops.length === 0) return []
      const [top, bottom] = (['Positive', 'Negative'] as const).map((rule) => own(new kernel.CrossSection(loops, rule)))
      return [{ piece, top, bottom }]
    })
    return sides
      .flatMap(({ piece: below, top }) =>
        sides
          .filter(({ piece, bottom }) => piece !== below && !top.isEmpty() && !bottom.isEmpty())
          .map(({ piece: above, bottom }) => ({ seam, below, above, section: own(top.intersect(bottom)) })),
      )
      .filter(({ section }) => section.area() > (2 * tolerance) ** 2)
  })
}

/** The union of two pieces, bridged over all their contacts. Undefined if it is not one sound body. */
function joined(saw: Saw, contacts: Contact[]): Piece | undefined {
  const { own, tolerance } = saw
  const bridges = contacts.map(({ seam, section }) =>
    own(
      placed(own(own(section.extrude(2 * BRIDGE * tolerance)).translate(0, 0, -BRIDGE * tolerance)), seamFrame(seam)),
    ),
  )
  const union = own(kernel.Manifold.union([contacts[0].below.solid, contacts[0].above.solid, ...bridges]))
  const bodies = saw.bodiesOf(own(own(union.asOriginal()).simplify(SMOOTHED * tolerance)))
  // Smoothing now and then cuts off a real corner.
  const drift = Math.abs((bodies[0]?.solid.volume() ?? 0) - union.volume())
  return bodies.length === 1 && drift < DRIFT * tolerance * union.surfaceArea() ? bodies[0] : undefined
}

export interface Merging {
  /** A cheap test, before the union is made. */
  mayJoin?(a: Piece, b: Piece): boolean
  /** Higher is better; undefined forbids the union. */
  score(union: Piece, a: Piece, b: Piece): number | undefined
}

/**
 * Joins the best pair of touching pieces, again and again, until no pair may be joined without locking the rest in.
 * Pairs that have not been judged when the saw's budget is spent stay apart.
 */
export function recombined(saw: Saw, pieces: Piece[], { mayJoin, score }: Merging): Piece[] {
  const assembly = new Assembly(saw)
  let offers: { pair: Piece[]; union?: Piece; worth?: number }[] = []
  for (;;) {
    const contacts = saw.budget.endedBy ? [] : contactsOf(saw, pieces)
    for (const { below, above } of contacts) {
      const pair = [below, above]
      if (offers.some((offer) => offer.pair.includes(below) && offer.pair.includes(above))) continue
      if (mayJoin?.(below, above) === false || saw.budget.isSpent()) continue
      const union = joined(saw, contacts.filter((other) => pair.includes(other.below) && pair.includes(other.above))) // prettier-ignore
      offers.push({ pair, union, worth: union && score(union, below, above) })
    }
    const after = ({ pair, union }: (typeof offers)[number]): Piece[] => [
      ...pieces.filter((piece) => !pair.includes(piece)),
      union!,
    ]
    const best = offers
      .filter(({ worth }) => worth !== undefined)
      .sort((a, b) => b.worth! - a.worth!)
      .find((offer) => assembly.comesApart(after(offer)))
    if (!best) return pieces
    pieces = after(best)
    offers = offers.filter(({ pair }) => !pair.some((piece) => best.pair.includes(piece)))
  }
}
