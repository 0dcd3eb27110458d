// A solid with true faces as a STEP boundary representation.
import type { Brep, Edge, Face } from '../../exact/brep'
import type { Curve } from '../../exact/curves'
import type { Placement, Surface } from '../../exact/surfaces'
import { along, cross, scale, type Vec3 } from '../../geometry/vec3'
import { list, real, string, type StepFile } from './step-file'

const flag = (is: boolean): string => (is ? '.T.' : '.F.')

/** The multiplicities, and the distinct knots. */
function knotLists(knots: number[]): [string, string] {
  const written = knots.map(real)
  const distinct = [...new Set(written)]
  const times = distinct.map((knot) => String(written.lastIndexOf(knot) - written.indexOf(knot) + 1))
  return [list(times), list(distinct)]
}

const pointOf = (file: StepFile, [x, y, z, w]: number[]): string => file.point(scale([x, y, z], 1 / w))
const weightsOf = (poles: number[][]): string => list(poles.map((pole) => real(pole[3])))
const isRational = (poles: number[][]): boolean => poles.some((pole) => Math.abs(pole[3] - poles[0][3]) > 1e-12)

function addCurve(file: StepFile, curve: Curve): string {
  if (curve.kind === 'line')
    return file.add(
      `LINE('',${file.point(curve.origin)},${file.add(`VECTOR('',${file.direction(curve.direction)},1.)`)})`,
    )
  if (curve.kind === 'ellipse') {
    const { origin, x, y, radii } = curve
    const placement = file.placement(file.point(origin), cross(x, y), x)
    return file.add(
      radii[0] === radii[1]
        ? `CIRCLE('',${placement},${real(radii[0])})`
        : `ELLIPSE('',${placement},${radii.map(real)})`,
    )
  }
  const shape = `${curve.degree},${list(curve.poles.map((pole) => pointOf(file, pole)))},.UNSPECIFIED.,.F.,.F.`
  const knots = `${knotLists(curve.knots)},.UNSPECIFIED.`
  return file.add(
    isRational(curve.poles)
      ? `(BOUNDED_CURVE()B_SPLINE_CURVE(${shape})B_SPLINE_CURVE_WITH_KNOTS(${knots})CURVE()GEOMETRIC_REPRESENTATION_ITEM()` +
          `RATIONAL_B_SPLINE_CURVE(${weightsOf(curve.poles)})REPRESENTATION_ITEM(''))`
      : `B_SPLINE_CURVE_WITH_KNOTS('',${shape},${knots})`,
  )
}

function addSurface(file: StepFile, surface: Surface): string {
  const placed = ({ origin, axis, x }: Placement): string => file.placement(file.point(origin), axis, x)
  switch (surface.kind) {
    case 'plane':
      return file.add(`PLANE('',${placed(surface)})`)
    case 'cone':
      return file.add(
        surface.slope
          ? `CONICAL_SURFACE('',${placed(surface)},${real(surface.radius)},${real(Math.atan(surface.slope))})`
          : `CYLINDRICAL_SURFACE('',${placed(surface)},${real(surface.radius)})`,
      )
    case 'sphere':
      return file.add(`SPHERICAL_SURFACE('',${placed(surface)},${real(surface.radius)})`)
    case 'torus': {
      const { origin, axis, x, radius, tube } = surface
      if (radius > tube) return file.add(`TOROIDAL_SURFACE('',${placed(surface)},${real(radius)},${real(tube)})`)
      // STEP has no torus whose tube crosses its axis.
      const curve: Curve = { kind: 'ellipse', origin: along(origin, x, radius), x, y: axis, radii: [tube, tube] }
      return addSurface(file, { kind: 'revolution', origin, axis, profile: { curve, from: 0, to: 2 * Math.PI } })
    }
    case 'offset':
      return file.add(`OFFSET_SURFACE('',${addSurface(file, surface.basis)},${real(surface.distance)},.F.)`)
    case 'extrusion': {
      const vector = file.add(`VECTOR('',${file.direction(surface.axis)},1.)`)
      return file.add(`SURFACE_OF_LINEAR_EXTRUSION('',${addCurve(file, surface.profile.curve)},${vector})`)
    }
    case 'revolution': {
      const axis = file.add(`AXIS1_PLACEMENT('',${file.point(surface.origin)},${file.direction(surface.axis)})`)
      return file.add(`SURFACE_OF_REVOLUTION('',${addCurve(file, surface.profile.curve)},${axis})`)
    }
    case 'spline': {
      const { degrees, poles } = surface
      const rows = poles.map((row) => `\n${list(row.map((pole) => pointOf(file, pole)))}`)
      const shape = `${degrees},(${rows}),.UNSPECIFIED.,.F.,.F.,.F.`
      const [u, v] = surface.knots.map(knotLists)
      const knots = `${u[0]},${v[0]},${u[1]},${v[1]},.UNSPECIFIED.`
      return file.add(
        isRational(poles.flat())
          ? `(BOUNDED_SURFACE()B_SPLINE_SURFACE(${shape})B_SPLINE_SURFACE_WITH_KNOTS(${knots})GEOMETRIC_REPRESENTATION_ITEM()` +
              `RATIONAL_B_SPLINE_SURFACE(${list(poles.map(weightsOf))})REPRESENTATION_ITEM('')SURFACE())`
          : `B_SPLINE_SURFACE_WITH_KNOTS('',${shape},${knots})`,
      )
    }
  }
}

/** One solid for each shell, and the entity of each face. */
export function addBrep(file: StepFile, name: string, { shells }: Brep): { lumps: string[]; faces: Map<Face, string> } {
  const written = new Map<Vec3 | Edge | Surface, string>()
  const once = (item: Vec3 | Edge | Surface, add: () => string): string =>
    written.get(item) ?? written.set(item, add()).get(item)!
  const vertex = (p: Vec3): string => once(p, () => file.add(`VERTEX_POINT('',${file.point(p)})`))
  const edgeCurve = (edge: Edge): string =>
    once(edge, () => file.add(`EDGE_CURVE('',${edge.ends.map(vertex)},${addCurve(file, edge.arc.curve)},.T.)`))

  const faces = new Map<Face, string>()
  for (const face of shells.flat()) {
    const bounds = face.loops.map((loop) => {
      const edges = loop.map(({ edge, isForward }) =>
        file.add(`ORIENTED_EDGE('',*,*,${edgeCurve(edge)},${flag(isForward)})`),
      )
      return file.add(`FACE_BOUND('',${file.add(`EDGE_LOOP('',${list(edges)})`)},.T.)`)
    })
    const surface = once(face.patch.surface, () => addSurface(file, face.patch.surface))
    faces.set(face, file.add(`ADVANCED_FACE('',${list(bounds)},${surface},${flag(face.isOutward)})`))
  }
  const lumps = shells.map((shell) => {
    const closed = file.add(`CLOSED_SHELL('',${list(shell.map((face) => faces.get(face)!))})`)
    return file.add(`MANIFOLD_SOLID_BREP(${string(name)},${closed})`)
  })
  return { lumps, faces }
}
