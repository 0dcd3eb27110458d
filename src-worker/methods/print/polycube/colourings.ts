// The pictures of a polycube split: the labels, the polycube, and where the pieces need support.
import { boundsOf, boxCentre } from '../../../geometry/box'
import { sub, type Vec3 } from '../../../geometry/vec3'
import { joinedMeshes, meshOf, movedMesh, triangleCount, type Mesh } from '../../../mesh/mesh'
import { PALETTE } from '../../../result/palette'
import type { Colouring } from '../../../result/result'
import { overhangTriangles } from '../../../fabrication/printing/overhang'
import type { Body } from './body'
import { rectangleOf, type Boxes } from './boxes'
import type { PolycubeMap } from './map'

const { red, orange, green, yellow, blue, sky, grey } = PALETTE
const LABELS = [red, orange, green, yellow, blue, sky].map((colour, label) => ({
  label: `Faces ${'+−'[label & 1]}${'xyz'[label >> 1]}`,
  colour,
}))
/** Of the grain: the gap that shows between boxes. */
const GAP = 0.12

export function mapColourings({ surface, labels }: PolycubeMap, { boxes }: Boxes, grain: number): Colouring[] {
  const [positions, triangles, classes]: number[][] = [[], [], []]
  for (const box of boxes) {
    const inset = box.min.map((low, k) => Math.min(GAP * grain, (box.max[k] - low) / 4))
    const [min, max] = [box.min.map((x, k) => x + inset[k]), box.max.map((x, k) => x - inset[k])] as Vec3[]
    for (let label = 0; label < 6; label++) {
      const axis = label >> 1
      const level = (label & 1 ? min : max)[axis]
      const face = { min: min.with(axis, level) as Vec3, max: max.with(axis, level) as Vec3 }
      const first = positions.push(...rectangleOf(face, axis).flat()) / 3 - 4
      triangles.push(...(label & 1 ? [0, 2, 1, 0, 3, 2] : [0, 1, 2, 0, 2, 3]).map((corner) => first + corner))
      classes.push(label, label)
    }
  }
  return [
    { name: 'Labels', mesh: surface, classes: new Uint8Array(labels), legend: LABELS },
    {
      name: 'Polycube',
      standsAlone: true,
      mesh: centred(meshOf(positions, triangles)),
      classes: new Uint8Array(classes),
      legend: LABELS,
    },
  ]
}

function centred(mesh: Mesh): Mesh {
  const centre = boxCentre(boundsOf(mesh.positions))
  return movedMesh(mesh, (point) => sub(point, centre))
}

export function supportColouring(
  pieces: { body: Body; up: Vec3 }[],
  overhangAngle: number,
  tolerance: number,
): Colouring {
  const mesh = joinedMeshes(pieces.map(({ body }) => body.mesh))
  const classes = new Uint8Array(triangleCount(mesh))
  let first = 0
  for (const { body, up } of pieces) {
    for (const t of overhangTriangles(body.mesh, up, overhangAngle, tolerance)) classes[first + t] = 1
    first += triangleCount(body.mesh)
  }
  const legend = [
    { label: 'Prints freely', colour: grey },
    { label: 'Needs support', colour: red },
  ]
  return { name: 'Support', mesh, classes, legend }
}
