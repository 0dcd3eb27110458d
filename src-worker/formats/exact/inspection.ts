// Each exact solid is written, and read again by OpenCascade. What is verified is the mesh that it makes of that file.
import { createHash } from 'node:crypto'
import type { Brep, Face } from '../../exact/brep'
import type { CadKernel } from '../../exact/kernel'
import { trianglesAt } from '../../exact/solids'
import { gapOf } from '../../exact/soundness'
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { significant } from '../../geometry/scalar'
import { distance, vectorAt, type Vec3 } from '../../geometry/vec3'
import { joinedMeshes, type Mesh } from '../../mesh/mesh'
import { repair } from '../../mesh/repair/repair'
import { twinsOf } from '../../mesh/topology'
import { writeStep } from '../write/step'

export interface Inspected {
  brep: Brep
  /** The solid as OpenCascade reads it. None if there is a `problem`. */
  mesh?: Mesh
  /** Ends the sentence "It is faceted because …". */
  problem?: string
  /** The faces that the problem lies with. */
  suspects: Face[]
}

/** In tolerances: the chord error of the meshes that are verified, and the farthest that an edge may lie from its face. */
const CHORD = 1 / 3
const WIDEST_GAP = 2

const isCurved = ({ patch }: Face): boolean => patch.surface.kind !== 'plane'

/** The solid's curved faces that come within `reach` mm of any of the points. */
export function curvedFacesAt({ shells, mesh }: Brep, points: Vec3[], reach: number): Face[] {
  const near = trianglesAt(mesh, points, reach)
  return shells.flat().filter((face) => isCurved(face) && face.triangles.some((t) => near.has(t)))
}

/** Faces that we fitted are doubted before the part's own. */
function likeliest(faces: Face[]): Face[] {
  const fitted = faces.filter(({ patch }) => patch.source === 'tooling')
  return fitted.length ? fitted : faces
}

/** A function that inspects solids. It remembers its findings, as most solids come out the same when a few faces change. */
export function inspectorWith(kernel: CadKernel, tolerance: number): (brep: Brep) => Inspected {
  const known = new Map<string, ReturnType<typeof readBack>>()
  function readBack(step: Uint8Array, shells: number): { mesh?: Mesh; problem?: string; places: Vec3[][] } {
    const { solids, isValid, faultyFaces, mesh: faces } = kernel.readBack(step, CHORD * tolerance)
    if (!isValid || solids !== shells)
      return { problem: 'OpenCascade finds its exact solid invalid', places: faultyFaces }
    // Each face is meshed by itself, and a gap of an edge shows between them.
    const chordError = (CHORD * tolerance) / boxDiagonal(boundsOf(faces.positions))
    const mesh = joinedMeshes(repair(faces, { chordError, fillHoles: false }).bodies)
    const open = [...twinsOf(mesh).entries()].flatMap(([h, twin]) =>
      twin < 0 ? [vectorAt(mesh.positions, mesh.triangles[h])] : [],
    )
    return open.length
      ? { problem: 'OpenCascade cannot mesh all of its exact solid', places: faultyFaces.length ? faultyFaces : [open] }
      : { mesh, places: [] }
  }

  return (brep) => {
    const gap = gapOf(brep)
    if (!(gap.size < WIDEST_GAP * tolerance))
      return {
        brep,
        problem: `an edge misses its face by ${significant(gap.size, 2)} mm`,
        suspects: likeliest(curvedFacesAt(brep, [gap.at], gap.size + 2 * tolerance)),
      }
    const step = writeStep([{ name: 'solid', mesh: brep.mesh, colour: '#000000', exact: { brep } }], '')
    const key = createHash('sha1').update(step).digest('hex')
    const { places, ...found } = known.get(key) ?? known.set(key, readBack(step, brep.shells.length)).get(key)!
    const suspects = places.flatMap((points) => {
      const beside = curvedFacesAt(brep, points, 3 * tolerance)
      const isItself = ({ loops }: Face): boolean =>
        loops.flat().every(({ edge }) => points.some((p) => distance(p, edge.ends[0]) < tolerance))
      const itself = beside.filter(isItself)
      return likeliest(
        itself.length && itself[0].patch.source === 'tooling'
          ? itself
          : beside.filter(
              (face) =>
                face.patch.source === 'tooling' || itself.includes(face) || (itself.length === 0 && beside.length < 4),
            ),
      )
    })
    return { brep, ...found, suspects }
  }
}
