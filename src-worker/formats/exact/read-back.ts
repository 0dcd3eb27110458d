// OpenCascade reads a STEP file that we wrote. What is verified is the mesh that it makes of that file.
import { CadKernel } from '../../exact/kernel'
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import type { Task } from '../../job'
import { joinedMeshes, type Mesh } from '../../mesh/mesh'
import { repair } from '../../mesh/repair/repair'
import { twinsOf } from '../../mesh/topology'

export interface Written {
  step: Uint8Array
  /** How many solids it should hold. */
  solids: number
  /** In mm: how closely to mesh it. */
  chord: number
}

export interface Finding {
  /** Closed. None if there is a `problem`. */
  mesh?: Mesh
  /** Ends the sentence "It is faceted because …". */
  problem?: string
  /** For each face that the problem lies with, points on its rim. */
  places: Vec3[][]
}

/** Each call has a kernel of its own, so that no answer depends on what its thread did before. */
export const readBackTask: Task<Written[], Finding[]> = {
  name: 'read-back',
  async run(files) {
    const kernel = await CadKernel.load()
    return files.map((file) => findingOf(file, kernel))
  },
}

function findingOf({ step, solids, chord }: Written, kernel: CadKernel): Finding {
  const read = kernel.readBack(step, chord)
  const { faultyFaces } = read
  if (!read.isValid || read.solids !== solids)
    return { problem: 'OpenCascade finds its exact solid invalid', places: faultyFaces }
  // Each face is meshed by itself, and the gap of an edge shows between them.
  const chordError = chord / boxDiagonal(boundsOf(read.mesh.positions))
  const mesh = joinedMeshes(repair(read.mesh, { chordError, fillHoles: false }).bodies)
  const open = [...twinsOf(mesh).entries()]
    .filter(([, twin]) => twin < 0)
    .map(([h]) => vectorAt(mesh.positions, mesh.triangles[h]))
  if (open.length === 0) return { mesh, places: [] }
  return {
    problem: 'OpenCascade cannot mesh all of its exact solid',
    places: faultyFaces.length ? faultyFaces : [open],
  }
}
