// The duck in four colours, with smooth borders that are cut into its triangles.
import { writeColouring } from '../src-worker/formats/write/ply'
import { distance, vectorAt, type Vec3 } from '../src-worker/geometry/vec3'
import { triangleCount, vertexCount, type Mesh } from '../src-worker/mesh/mesh'
import { cutAlong, type Skin } from '../src-worker/methods/print/materials/skin'
import { PALETTE } from '../src-worker/result/palette'

const { yellow, red, green, blue } = PALETTE
const legend = [yellow, green, red, blue].map((colour) => ({ label: colour, colour }))

/** For each colour after the first, a function that is positive where it is painted. */
const COATS: ((p: Vec3) => number)[] = [
  ([x, y, z]) => z - 27 + 0.25 * (x - 12) - 1.1 * Math.cos(5 * Math.atan2(y, x - 12)) - Math.max(0, -x),
  (p) => 7.2 - distance(p, [28, 0, 33]),
  ([x, y, z]) => 9 - Math.hypot(0.72 * (x + 4), Math.abs(y) - 19, 1.15 * (z - 14 + 0.25 * (x + 4))),
]

/** A PLY file. */
export function paintedDuck(mesh: Mesh): Uint8Array {
  let skin: Skin = { mesh, colours: new Int32Array(triangleCount(mesh)) }
  COATS.forEach((coat, i) => {
    const level = Float64Array.from({ length: vertexCount(skin.mesh) }, (_, v) =>
      coat(vectorAt(skin.mesh.positions, v)),
    )
    const cut = cutAlong(skin, new Uint8Array(skin.colours.length).fill(1), level)
    skin = { mesh: cut.mesh, colours: cut.colours.map((colour, t) => (cut.above[t] ? i + 1 : colour)) }
  })
  return writeColouring({ name: 'Duck', mesh: skin.mesh, classes: Uint8Array.from(skin.colours), legend })
}
