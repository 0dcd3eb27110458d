// A mold of height-field pieces in the terms of any other mold, so that it is reported and fed in the same way.
import { boundsOf } from '../../geometry/box'
import { frameAlong } from '../../geometry/frame'
import { Z } from '../../geometry/vec3'
import { meshInto, subMesh } from '../../mesh/mesh'
import type { Solid } from '../../result/result'
import { costOf } from '../actions/action'
import type { Design } from '../build'
import { fillOf } from '../cut/fill'
import type { Mover } from '../opening/opening'
import type { MoldParameters } from '../schema'
import type { PatchMold } from './search'

export function designOf(mold: PatchMold, parameters: MoldParameters): Design {
  const { setup, parting, patches, cut, whole, solids, steps } = mold
  const { sites, labels, mesh } = patches
  const movers = cut.pieces.flatMap((piece, i): Mover[] => {
    const { name, role } = solids[i + 1]
    if (role !== 'piece') return []
    const triangles = [...sites.siteOf.keys()].filter((t) => labels[sites.siteOf[t]] === piece.label)
    const patch = triangles.length ? subMesh(mesh, triangles) : piece.mesh
    // A piece is clear of its patch once it has moved by the patch's depth.
    const { min, max } = boundsOf(meshInto(frameAlong(piece.direction), patch).positions)
    const depth = max[2] - min[2]
    const cost = costOf(parameters, false, depth)
    return [{ name, kind: 'piece', mesh: piece.mesh, direction: piece.direction, depth, cost }]
  })
  // As in every mold, the halves follow the part in the list, and the part leaves last.
  const rank = ({ role }: Solid): number => ['part', 'cavity', 'core', 'piece', 'void'].indexOf(role)
  const opening = {
    solids: solids.toSorted((a, b) => rank(a) - rank(b)),
    steps: [...steps, { move: ['part'], direction: Z }],
  }
  return { ...opening, setup, parting, whole, movers, fill: fillOf(setup, cut.molded) }
}
