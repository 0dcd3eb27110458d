// Joints that tie the pieces into a tree, and two dowel pins in each.
import type { Vec2 } from 'manifold-3d'
import { frameAlong, pointOutOf } from '../../geometry/frame'
import { ringAround } from '../../geometry/sphere'
import { closestOnSegment } from '../../geometry/triangle'
import { along, distance, negate, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import type { Mesh } from '../../mesh/mesh'
import { kernel, toMesh, type CrossSection, type Own } from '../../solid/manifold'
import { offsetRegion } from '../../solid/offset'
import type { Piece, Saw } from '../../solid/saw'
import { casterOf } from '../../spatial/caster-of'
import { Assembly } from './assembly'
import { contactsOf, placed, seamFrame, type Contact } from './contacts'

export interface Joint {
  /** Indices of the pieces. */
  between: [number, number]
  axis: Vec3
  /** Missing where the contact is too small for two. */
  pins?: { centres: Vec3[]; diameter: number; length: number; holes: Mesh[] }
}

/** A hole's depth on each side and the wall round it, in pin radii. */
const DEPTH = 2.5
const WALL = 0.8
const SIZES = [1, 0.75, 0.5, 0.25]
const LEAST_DIAMETER = 1
const GRID_POINTS = 900

function isInside(loops: Vec2[][], [x, y]: Vec2): boolean {
  let inside = false
  for (const loop of loops) {
    for (let i = 0, j = loop.length - 1; i < loop.length; j = i++) {
      const [a, b] = [loop[i], loop[j]]
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside
    }
  }
  return inside
}

/** The two places farthest apart that are at least `margin` inside the section, and at which `fits`. */
export function farthestSpots(
  own: Own,
  section: CrossSection,
  margin: number,
  fits: (spot: Vec2) => boolean = () => true,
): Vec2[] | undefined {
  const inset = own(own(offsetRegion(section, -margin, 'Round', 12)).simplify(margin / 50))
  if (inset.isEmpty()) return undefined
  const loops = inset.toPolygons()
  const { min, max } = inset.bounds()
  const step = Math.max(margin / 2, Math.sqrt(((max[0] - min[0]) * (max[1] - min[1])) / GRID_POINTS))
  const spots = loops.flat()
  for (let x = min[0] + step / 2; x < max[0]; x += step)
    for (let y = min[1] + step / 2; y < max[1]; y += step) if (isInside(loops, [x, y])) spots.push([x, y])
  const usable = spots.filter(fits)
  let [pair, farthest]: [Vec2[] | undefined, number] = [undefined, (2 * margin) ** 2]
  for (const a of usable) {
    for (const b of usable) {
      const apart = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2
      if (apart > farthest) [pair, farthest] = [[a, b], apart]
    }
  }
  return pair
}

/** The pieces with their holes, in their order, and a tree of joints in the order of assembly, if there is one. */
export function withPins(
  saw: Saw,
  pieces: Piece[],
  diameter: number,
): { pieces: Piece[]; joints: Joint[] } | undefined {
  const { own, tolerance } = saw
  const solids = new Map(pieces.map((piece) => [piece, piece.solid]))
  const drilled: { from: Vec3; to: Vec3; radius: number }[] = []

  function pinsFor({ seam, below, above, section }: Contact): Joint['pins'] {
    const { normal } = seam
    const frame = seamFrame(seam)
    const ring = ringAround(normal, Math.PI / 2, 10)
    for (const size of SIZES.filter((share) => share === 1 || share * diameter >= LEAST_DIAMETER)) {
      const radius = (size * diameter) / 2
      const [depth, reach] = [DEPTH * radius, (1 + WALL) * radius]
      const hasRoom = (p: Vec3): boolean =>
        [above, below].every((piece, k) => {
          const way = k ? negate(normal) : normal
          return !casterOf(piece.mesh).blocked(along(p, way, tolerance), way, depth + WALL * radius)
        })
      const isClear = (p: Vec3): boolean =>
        drilled.every((hole) => distance(p, closestOnSegment(p, hole.from, hole.to)) > hole.radius + reach)
      const spots = farthestSpots(own, section, reach, ([x, y]) => {
        const p = pointOutOf(frame, [x, y, 0])
        if (![-1, -0.5, 0, 0.5, 1].every((share) => isClear(along(p, normal, share * depth)))) return false
        return hasRoom(p) && ring.every((d) => hasRoom(along(p, d, 0.95 * reach)) && hasRoom(along(p, d, 0.5 * reach)))
      })
      if (!spots) continue
      const centres = spots.map(([x, y]) => pointOutOf(frame, [x, y, 0]))
      const holes = centres.map((centre) => {
        drilled.push({ from: along(centre, normal, -depth), to: along(centre, normal, depth), radius })
        const hole = own(
          placed(
            own(kernel.Manifold.cylinder(2 * depth, radius, radius, 32, true)),
            frameAlong(normal, undefined, centre),
          ),
        )
        for (const piece of [below, above]) solids.set(piece, own(solids.get(piece)!.subtract(hole)))
        return toMesh(hole)
      })
      return { centres, diameter: 2 * radius, length: 2 * depth, holes }
    }
    return undefined
  }

  const contacts = contactsOf(saw, pieces).sort((a, b) => b.section.area() - a.section.area())
  const assembly = new Assembly(saw)
  const tooSmall = new Set<Contact>(diameter > 0 ? [] : contacts)
  const joints: Joint[] = []
  const jointAt = ({ below, above, seam }: Contact): Joint => ({
    between: [pieces.indexOf(below), pieces.indexOf(above)],
    axis: seam.normal,
  })
  const within = (group: Piece[]): Contact[] =>
    contacts.filter(({ below, above }) => group.includes(below) && group.includes(above))
  const without = (all: Piece[], group: Piece[]): Piece[] => all.filter((piece) => !group.includes(piece))
  function hangsTogether(group: Piece[]): boolean {
    const sets = new DisjointSets(group.length)
    for (const { below, above } of within(group)) sets.join(group.indexOf(below), group.indexOf(above))
    return sets.groups().length === 1
  }

  /** Pins allow one motion only, so a joint is pinned where a group can leave the rest square to it. */
  function partingOf(all: Piece[]): { group: Piece[]; contact?: Contact; pins?: Joint['pins'] } | undefined {
    let glued: { group: Piece[]; contact: Contact } | undefined
    for (const contact of within(all)) {
      const { below, above, seam } = contact
      const group = [
        assembly.groupOf(above, all, seam.normal),
        without(all, assembly.groupOf(below, all, negate(seam.normal))),
      ].find(
        (side) =>
          side.includes(above) && !side.includes(below) && hangsTogether(side) && hangsTogether(without(all, side)),
      )
      if (!group) continue
      const pins = tooSmall.has(contact) ? undefined : pinsFor(contact)
      if (pins) return { group, contact, pins }
      tooSmall.add(contact)
      glued ??= { group, contact }
    }
    const group = glued?.group ?? assembly.partingOf(all)?.group
    const contact = group && within(all).find(({ below, above }) => group.includes(below) !== group.includes(above))
    return glued ?? (group && { group, contact })
  }

  function takeApart(all: Piece[]): boolean {
    if (all.length < 2) return true
    const parting = partingOf(all)
    if (!parting || !takeApart(parting.group) || !takeApart(without(all, parting.group))) return false
    const { contact, pins } = parting
    if (contact) joints.push({ ...jointAt(contact), pins })
    return true
  }

  if (!takeApart(pieces)) return undefined
  // A group that had to leave in loose parts is glued where it touches.
  const linked = new DisjointSets(pieces.length)
  for (const { between } of joints) linked.join(...between)
  for (const contact of contacts) {
    const joint = jointAt(contact)
    if (linked.find(joint.between[0]) !== linked.find(joint.between[1])) joints.push(joint)
    linked.join(...joint.between)
  }
  return { pieces: [...solids.values()].map((solid) => ({ solid, mesh: toMesh(solid) })), joints }
}
