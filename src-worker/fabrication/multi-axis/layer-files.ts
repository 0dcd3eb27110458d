// The layers, for the machine and for the eye.
import { z } from 'zod'
import { InputError } from '../../errors'
import { utf8 } from '../../formats/write/text'
import { radians, significant } from '../../geometry/scalar'
import { add, sub, type Vec3 } from '../../geometry/vec3'
import { areaWithin, heightOver, sectionOf } from '../../mesh/section'
import { field, vector } from '../../result/parameter-schema'
import type { Curve, Figure, Result, Warning } from '../../result/result'
import { contourPlane, type Stack } from './layers'
import { tableAngles, turnedBy } from './table'

export const machineFields = {
  pedestal: field(
    z.number().min(0).max(10_000).optional(),
    'Pedestal',
    'Height of a stand, no wider than the part, between it and the table; by default none, or 10 mm under a part without a flat face',
    { unit: 'mm' },
  ),
  pivot: field(
    vector.default([0, 0, 0]),
    'Table pivot',
    "Where the table's two axes meet, from the middle of the part's underside",
    { unit: 'mm', widget: 'vector' },
  ),
  contours: field(z.boolean().default(false), 'Write contours', "Adds every layer's outline, as the table presents it"),
}

const SHOWN_LAYERS = 48
const MOST_CONTOUR_POINTS = 3_000_000
const LAYER_COLUMNS = 'piece,layer,a_deg,c_deg,height_mm,x_mm,y_mm,z_mm,nx,ny,nz,area_mm2,thinnest_mm,thickest_mm'

const rounded = (digits: number, ...values: number[]): number[] => values.map((x) => +x.toFixed(digits))

/**
 * layers.csv, contours.csv if asked for, and a few of the contours as curves. `headRoom` is the radius, in mm, of the
 * widest head that stays off the table: Infinity if the table never tilts.
 */
export function layerOutput(
  stacks: Stack[],
  { pivot, pedestal, contours }: { pivot: Vec3; pedestal: number; contours: boolean },
): Pick<Result, 'files' | 'curves'> & { headRoom: number } {
  const rows = [LAYER_COLUMNS]
  const outlines = ['piece,layer,loop,x_mm,y_mm']
  const curves: Curve[] = []
  let headRoom = Infinity
  const stride = Math.ceil(stacks.reduce((sum, { layers }) => sum + layers.length, 0) / SHOWN_LAYERS)
  for (const stack of stacks) {
    const { name, mesh, base, layers } = stack
    // The table goes home between pieces.
    let angles = { a: 0, c: 0 }
    const presented = (p: Vec3): Vec3 => add(pivot, turnedBy(angles, sub(p, pivot)))
    layers.forEach((layer, i) => {
      angles = tableAngles(layer.normal, angles.c)
      const loops = sectionOf(mesh, contourPlane(stack, i))
      let [thinnest, thickest] = [Infinity, -Infinity]
      for (const p of loops.length ? loops.flatMap(({ points }) => points) : [layer.point]) {
        const thickness = heightOver(layers[i - 1] ?? base, p) - heightOver(layer, p)
        if (angles.a > 0) headRoom = Math.min(headRoom, Math.max(0, p[2] + pedestal) / Math.sin(radians(angles.a)))
        thinnest = Math.min(thinnest, thickness)
        thickest = Math.max(thickest, thickness)
      }
      const place = rounded(4, angles.a, angles.c, presented(layer.point)[2], ...layer.point)
      rows.push([name, i + 1, ...place, ...rounded(7, ...layer.normal), ...rounded(4, areaWithin(loops), thinnest, thickest)].join()) // prettier-ignore
      loops.forEach(({ points }, loop) => {
        if (i % stride === stride >> 1) curves.push({ name: `${name}, layer ${i + 1}`, kind: 'layer', points, closed: true }) // prettier-ignore
        if (!contours) return
        for (const [x, y] of points.map(presented)) outlines.push([name, i + 1, loop + 1, ...rounded(4, x, y)].join())
        if (outlines.length > MOST_CONTOUR_POINTS)
          throw new InputError(
            `The contours have over ${MOST_CONTOUR_POINTS} points. Use thicker layers, or write none.`,
          )
      })
    })
  }
  const file = (name: string, lines: string[]) => ({ name, bytes: utf8(lines.join('\n') + '\n') })
  return { headRoom, curves, files: [file('layers.csv', rows), ...(contours ? [file('contours.csv', outlines)] : [])] }
}

/** In mm: few print heads are slimmer. */
const SLIM_HEAD = 10

export const headRoomFigures = (headRoom: number): Figure[] =>
  headRoom < Infinity
    ? [{ key: 'headRoom', label: 'Head radius that clears the table', value: headRoom, unit: 'mm' }]
    : []

export const headRoomWarnings = (headRoom: number): Warning[] =>
  headRoom < SLIM_HEAD
    ? [
        {
          message: `A head of more than ${significant(headRoom, 2)} mm radius would strike the tilted table. A pedestal gives it more room.`,
        },
      ]
    : []
