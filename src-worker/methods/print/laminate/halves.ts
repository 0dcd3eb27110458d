// The part's convex hull, and the stock round it in two halves.
import { boundsOf, boxSize } from '../../../geometry/box'
import { meanOf } from '../../../geometry/triangle'
import { dot, negate, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { insetMesh } from '../../../mesh/inset'
import { vertexCount, type Mesh } from '../../../mesh/mesh'
import { kernel, toMesh, toSolid, type Manifold } from '../../../solid/manifold'
import type { Piece } from '../../../solid/saw'
import { upperCutter, type Parting, type Stock } from './parting'
import type { Workshop } from './workshop'

/**
 * In tolerances, some ten-thousandths of a millimetre. Plugs are cut from a hull this much too small, which leaves no
 * film on the faces that the part shares with it. The halves reach as far again into the plugs, so that they unite.
 */
const HAIR = 0.006

export interface Hull {
  mesh: Mesh
  stock: Stock
  /** The hull less the part, and the block less the hull. */
  hollows: Manifold
  surround: Manifold
}

export interface Halves {
  parting: Parting
  /** The one that opens along the pull, and the other. None if the hull fills the block. */
  pieces: Piece[]
}

const cornersOf = (mesh: Mesh): Vec3[] =>
  Array.from({ length: vertexCount(mesh) }, (_, v) => vectorAt(mesh.positions, v))

export function hullOf({ solid, tolerance, own }: Workshop, half: Vec3): Hull {
  const mesh = toMesh(own(solid.hull()))
  const corners = cornersOf(mesh)
  const shrunk = (hairs: number): Manifold =>
    own(kernel.Manifold.hull(cornersOf(insetMesh(mesh, hairs * HAIR * tolerance))))
  // Where the block is flush with the part, it is drawn in too, and leaves no film.
  const size = boxSize(boundsOf(mesh.positions))
  const block = size.map((side, k) =>
    2 * half[k] < side + tolerance ? side - 6 * HAIR * tolerance : 2 * half[k],
  ) as Vec3
  return {
    mesh,
    stock: { half, corners, centre: centreOf(mesh, corners) },
    hollows: own(shrunk(1).subtract(solid)),
    surround: own(own(kernel.Manifold.cube(block, true)).subtract(shrunk(2))),
  }
}

/** Corners crowd where the hull is round, so their mean may lie close to one side. That of far-flung ones does not. */
function centreOf(mesh: Mesh, corners: Vec3[]): Vec3 {
  const size = boxSize(boundsOf(mesh.positions))
  const directions = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z): Vec3 => [x / size[0], y / size[1], z / size[2]]))) // prettier-ignore
  const far = directions.map((d) => corners.reduce((best, p) => (dot(p, d) > dot(best, d) ? p : best)))
  return meanOf([...far, meanOf(corners)])
}

/** By the first of the partings that gives two solids which open. */
export function halvesOf(shop: Workshop, { stock, surround }: Hull, partings: Parting[]): Halves | undefined {
  const { own, saw } = shop
  if (saw.bodiesOf(surround).length === 0) return { parting: partings[0], pieces: [] }
  for (const parting of partings) {
    const sides = surround
      .split(own(toSolid(upperCutter(stock, parting))))
      .map(own)
      .map((side) => saw.bodiesOf(side))
    if (sides.some(({ length }) => length !== 1)) continue
    const [upper, lower] = sides.flat()
    const opens =
      shop.clears(upper.mesh, lower.mesh, parting.pull) &&
      shop.clears(upper.mesh, shop.part, parting.pull) &&
      shop.clears(lower.mesh, shop.part, negate(parting.pull))
    if (opens) return { parting, pieces: [upper, lower] }
  }
  return undefined
}
