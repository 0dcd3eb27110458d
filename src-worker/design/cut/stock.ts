// The steel that pieces are cut from: the block less the part.
import { boxSize, type Box } from '../../geometry/box'
import { areaOf, volumeOf } from '../../mesh/measure'
import { flippedMesh, joinedMeshes, subMesh, type Mesh } from '../../mesh/mesh'
import { shellsOf } from '../../mesh/topology'
import { kernel, scoped, toMesh, type Manifold, type Own } from '../../solid/manifold'
import { isFilm } from '../../solid/peel'
import type { Setup } from '../setup'

export const blockSolid = (block: Box, own: Own): Manifold =>
  own(own(kernel.Manifold.cube(boxSize(block))).translate(block.min))

export const blockMesh = (block: Box): Mesh => scoped((own) => toMesh(blockSolid(block, own)))

/** The part lies wholly inside the block, so no boolean is needed. */
export const stockMesh = ({ block, part }: Pick<Setup, 'block' | 'part'>): Mesh =>
  joinedMeshes([blockMesh(block), flippedMesh(part)])

/**
 * The bodies of a cut solid, largest first. Films thinner than the tolerance are left out: they are the steel that a
 * false undercut would have held, and plastic may fill it.
 */
export function bodiesOf(mesh: Mesh, tolerance: number): Mesh[] {
  const shells = shellsOf(mesh)
  return shells
    .map((shell) => (shells.length === 1 ? mesh : subMesh(mesh, shell)))
    .map((body) => ({ body, volume: volumeOf(body) }))
    .filter(({ body, volume }) => !isFilm(volume, areaOf(body), tolerance))
    .sort((a, b) => b.volume - a.volume)
    .map(({ body }) => body)
}
