// A part's features: the flat faces on which one stands on another, and the holes that become inserts.
import type { Vec2 } from 'manifold-3d'
import { InputError } from '../../../errors'
import { directionInto, frameAlong, pointInto, type Frame } from '../../../geometry/frame'
import type { Plane } from '../../../geometry/plane'
import { along, dot, negate, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { CREASE, labelsOf, patchesOf } from '../../../mesh/faces'
import { facesOf, isSamePlane, type FlatFace } from '../../../mesh/flat-faces'
import { borderLoops, loopPoints, vectorArea } from '../../../mesh/loops'
import { volumeOf } from '../../../mesh/measure'
import { cornersOf, flippedMesh, meshOf, subMesh, triangleCount, type Mesh } from '../../../mesh/mesh'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { kernel } from '../../../solid/manifold'
import { gridOf } from '../../../spatial/plan-grid'
import type { FeatureNode } from './schema'

export interface Features {
  /** The planes on which features attach, in the order in which to try them. */
  attachments: Plane[]
  inserts: Insert[]
  /** The part with the inserts' holes closed. */
  filled: Mesh
}

export interface Insert {
  mesh: Mesh
  /** Where it meets the rest of the mold. */
  caps: Plane[]
}

interface Hole extends Insert {
  /** The part's triangles inside it, and the vertex numbers of the triangles that close it. */
  walls: number[]
  lids: number[]
}

/** Holes within holes become inserts down to this many levels. */
const DEEPEST = 4

/** A loop inside a flat face, all concave round the foot of a boss or all convex round the mouth of a hole. */
interface Opening {
  face: FlatFace
  loop: number[]
  isMouth: boolean
}

function openingsOf(mesh: Mesh): Opening[] {
  const { flats, twins, bends } = facesOf(mesh)
  // It takes six triangles to go round a hole.
  return flats
    .filter(({ triangles }) => triangles.length >= 6)
    .flatMap((face) =>
      borderLoops(face.triangles, twins)
        .filter((loop) => dot(vectorArea(loopPoints(mesh, loop)), face.normal) < 0)
        .filter((loop) => [1, -1].some((sign) => loop.every((h) => sign * bends[h] > CREASE / 2)))
        .map((loop) => ({ face, loop, isMouth: bends[loop[0]] > 0 })),
    )
}

/** Triangles, as vertex numbers, that continue the face across its opening. */
function capOf(mesh: Mesh, { face, loop }: Opening): number[] {
  const frame = frameAlong(face.normal)
  const vertices = loop.map((h) => mesh.triangles[h]).reverse()
  const outline = vertices.map((v) => pointInto(frame, vectorAt(mesh.positions, v)).slice(0, 2) as Vec2)
  return kernel.triangulate([outline]).flatMap((corners) => corners.map((i) => vertices[i]))
}

const allOf = (mesh: Mesh): Mesh => subMesh(mesh, [...Array(triangleCount(mesh)).keys()])

/** Holes that open on flat faces only, with no further hole in them. The solids share the part's own vertices. */
function holesOf(mesh: Mesh): Hole[] {
  const mouths = openingsOf(mesh).filter(({ isMouth }) => isMouth)
  const { twins, flatOf } = facesOf(mesh)
  const isRim = new Set(mouths.flatMap(({ loop }) => loop.flatMap((h) => [h, twins[h]])))
  const patches = patchesOf(flatOf.keys(), twins, (h) => !isRim.has(h))
  const patchOf = labelsOf(patches, flatOf.length)
  return patches.flatMap((walls, patch) => {
    const own = mouths.filter(({ loop }) => patchOf[triangleOfHalfEdge(twins[loop[0]])] === patch)
    if (own.length === 0 || mouths.some(({ face }) => patchOf[face.triangles[0]] === patch)) return []
    const lids = own.flatMap((mouth) => capOf(mesh, mouth))
    const sides = flippedMesh(meshOf([], walls.flatMap((t) => [...mesh.triangles.subarray(3 * t, 3 * t + 3)]))) // prettier-ignore
    const solid = allOf({ positions: mesh.positions, triangles: new Uint32Array([...sides.triangles, ...lids]) })
    // A boss that rises out of the hole would pass through the lid.
    const staysBelow = ({ face }: Opening): boolean =>
      walls.every((t) => cornersOf(mesh, t).every((p) => dot(p, face.normal) < face.offset + 1e-3))
    return volumeOf(solid) > 0 && own.every(staysBelow)
      ? [{ mesh: solid, caps: own.map(({ face }) => face), walls, lids }]
      : []
  })
}

/** `mesh` is the part in `frame`; `tree` is in the file's frame. Without a tree, every boss and hole counts. */
export function featuresOf(mesh: Mesh, frame: Frame, tolerance: number, tree?: FeatureNode[]): Features {
  let holes = holesOf(mesh)
  let feet: { plane: Plane; isLeaf: boolean }[] = openingsOf(mesh)
    .filter(({ isMouth }) => !isMouth)
    .map(({ face }) => ({ plane: face, isLeaf: true }))

  if (tree) {
    const [found, named] = [holes, new Set<Hole>()]
    feet = []
    const visit = ({ name, operation, at, direction, children = [] }: FeatureNode): void => {
      const [point, normal] = [pointInto(frame, at), directionInto(frame, unit(direction))]
      const plane = { normal, offset: dot(normal, point) }
      const refuse = (problem: string): never => {
        throw new InputError(`The feature ${name ? `"${name}"` : `at ${at.join(', ')}`} ${problem}.`)
      }
      const face = facesOf(mesh).flats.find((flat) => isSamePlane(flat, plane, 2 * tolerance))
      if (!face) return refuse('does not attach on the plane of a flat face of the part')
      const inside = (way: Vec3): Vec3 => along(point, way, 4 * tolerance)
      if (operation === 'subtract') {
        if (children.length) refuse('is subtracted, so it can have no children')
        named.add(found.find((hole) => gridOf(hole.mesh).contains(inside(normal))) ?? refuse('is no hole that opens on flat faces only')) // prettier-ignore
      } else {
        if (![normal, negate(normal)].every((way) => gridOf(mesh).contains(inside(way))))
          refuse('is not joined to its parent at that point')
        feet.push({ plane: face, isLeaf: children.length === 0 })
      }
      children.forEach(visit)
    }
    tree.forEach(visit)
    holes = [...named]
  }

  // A leaf's plane first, then one between inner features, and last one that several features share.
  const rankOf = ({ plane, isLeaf }: (typeof feet)[number]): number =>
    feet.filter((other) => isSamePlane(other.plane, plane, tolerance)).length > 1 ? 2 : isLeaf ? 0 : 1
  const attachments = feet
    .map((foot) => ({ ...foot, rank: rankOf(foot) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ plane: { normal, offset } }) => ({ normal, offset }))
  let filled = filledIn(mesh, holes)
  // With its leaves closed, the hole that they open into is a leaf in turn.
  for (let level = 1, leaves = holes; !tree && leaves.length && level < DEEPEST; level++) {
    leaves = holesOf(filled)
    holes = [...holes, ...leaves]
    filled = filledIn(filled, leaves)
  }
  return { attachments, inserts: holes, filled }
}

function filledIn({ positions, triangles }: Mesh, holes: Hole[]): Mesh {
  const isWall = new Set(holes.flatMap(({ walls }) => walls))
  const kept = triangles.filter((_, h) => !isWall.has(triangleOfHalfEdge(h)))
  return allOf({ positions, triangles: new Uint32Array([...kept, ...holes.flatMap(({ lids }) => lids)]) })
}
