// Parts with true curved faces, built with OpenCascade and given as the bytes of a STEP file.
import load from 'replicad-opencascadejs'

const oc = await load({ print() {}, printErr() {} })
const point = (p) => new oc.gp_Pnt(...p)
const axis = (from, direction) => new oc.gp_Ax2(point(from), new oc.gp_Dir(...direction))
const combined =
  (Operation) =>
  (first, ...rest) =>
    rest.reduce((shape, other) => new Operation(shape, other, new oc.Message_ProgressRange()).Shape(), first)

export const box = ([x0, x1], [y0, y1], [z0, z1]) =>
  new oc.BRepPrimAPI_MakeBox(point([x0, y0, z0]), point([x1, y1, z1])).Shape()
export const cylinder = (radius, length, from = [0, 0, 0], direction = [0, 0, 1]) =>
  new oc.BRepPrimAPI_MakeCylinder(axis(from, direction), radius, length).Shape()
export const sphere = (radius, centre = [0, 0, 0]) => new oc.BRepPrimAPI_MakeSphere(point(centre), radius).Shape()
export const torus = (radius, tube) => new oc.BRepPrimAPI_MakeTorus(radius, tube).Shape()
export const united = combined(oc.BRepAlgoAPI_Fuse)
export const less = combined(oc.BRepAlgoAPI_Cut)

function wireThrough(points) {
  const wire = new oc.BRepBuilderAPI_MakeWire()
  points.forEach((p, i) =>
    wire.Add(new oc.BRepBuilderAPI_MakeEdge(point(p), point(points[(i + 1) % points.length])).Edge()),
  )
  return wire.Wire()
}

/** A box about the z axis whose walls lean in by `draft` degrees. */
export function draftedBox(length, width, [z0, z1], draft) {
  const loft = new oc.BRepOffsetAPI_ThruSections(true, true, 1e-6)
  for (const z of [z0, z1]) {
    const [x, y] = [length, width].map((side) => side / 2 - (z - z0) * Math.tan((draft * Math.PI) / 180))
    loft.AddWire(wireThrough([[-x, -y, z], [x, -y, z], [x, y, z], [-x, y, z]])) // prettier-ignore
  }
  return loft.Shape()
}

const revolved = (wire) =>
  new oc.BRepPrimAPI_MakeRevol(
    new oc.BRepBuilderAPI_MakeFace(wire, true).Face(),
    new oc.gp_Ax1(point([0, 0, 0]), new oc.gp_Dir(0, 0, 1)),
    false,
  ).Shape()

/** The profile, as pairs of radius and height, turned about the z axis. */
export const turned = (profile) => revolved(wireThrough(profile.map(([r, z]) => [r, 0, z])))

/** A cylinder on the z axis, from the height `z` up, that is `bulge` wider half way. */
export function barrel(radius, height, bulge, z) {
  const [a, b, c, d] = [[radius, z], [radius, z + height], [0, z + height], [0, z]].map(([r, h]) => point([r, 0, h])) // prettier-ignore
  const wire = new oc.BRepBuilderAPI_MakeWire()
  wire.Add(
    new oc.BRepBuilderAPI_MakeEdge(
      new oc.GC_MakeArcOfCircle(a, point([radius + bulge, 0, z + height / 2]), b).Value(),
    ).Edge(),
  )
  for (const ends of [[b, c], [c, d], [d, a]]) wire.Add(new oc.BRepBuilderAPI_MakeEdge(...ends).Edge()) // prettier-ignore
  return revolved(wire.Wire())
}

/** Rounds each edge whose middle passes the test. */
export function filleted(shape, radius, isChosen) {
  const fillet = new oc.BRepFilletAPI_MakeFillet(shape, oc.ChFi3d_FilletShape.ChFi3d_Rational)
  for (const all = new oc.TopExp_Explorer(shape, oc.TopAbs_ShapeEnum.TopAbs_EDGE); all.More(); all.Next()) {
    const edge = oc.TopoDS.Edge(all.Current())
    const curve = new oc.BRepAdaptor_Curve(edge)
    const middle = curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2)
    if (isChosen([middle.X(), middle.Y(), middle.Z()])) fillet.Add(radius, edge)
  }
  return fillet.Shape()
}

/** Turned by `angle` radians about a line through the origin, and then shifted. */
export function posed(shape, direction, angle, shift) {
  const placing = new oc.gp_Trsf()
  placing.SetRotation(new oc.gp_Ax1(point([0, 0, 0]), new oc.gp_Dir(...direction)), angle)
  placing.SetTranslationPart(new oc.gp_Vec(...shift))
  return new oc.BRepBuilderAPI_Transform(shape, placing, true, false).Shape()
}

/** An assembly that places the one shape at each shift. */
export function assembly(shape, shifts) {
  const [builder, all] = [new oc.TopoDS_Builder(), new oc.TopoDS_Compound()]
  builder.MakeCompound(all)
  for (const shift of shifts) {
    const placing = new oc.gp_Trsf()
    placing.SetTranslationPart(new oc.gp_Vec(...shift))
    builder.Add(all, shape.Moved(new oc.TopLoc_Location(placing)))
  }
  return all
}

export function stepOf(shape) {
  const writer = new oc.STEPControl_Writer()
  writer.Transfer(shape, oc.STEPControl_StepModelType.STEPControl_AsIs, true, new oc.Message_ProgressRange())
  writer.Write('/part.step')
  return oc.FS.readFile('/part.step')
}

const tray = () => less(draftedBox(50, 36, [0, 14], 2), draftedBox(46, 32, [-1, 12], 2))

/** Ordinary molded parts, each with the kind of tooling that it is there for. */
export const CAD_PARTS = {
  'a plate with a boss': () => united(box([-20, 20], [-12, 12], [0, 3]), cylinder(4, 8, [6, 0, 3])),
  'a filleted cover': () =>
    less(
      filleted(draftedBox(50, 36, [0, 14], 3), 4, ([, , z]) => z > 1),
      filleted(draftedBox(46, 32, [-1, 12], 3), 2.5, ([, , z]) => z > 0),
      cylinder(3, 20),
    ),
  'a cover with a round notch': () => less(tray(), cylinder(5, 10, [20, 0, 0], [1, 0, 0])),
  'a cup with a side hole': () =>
    less(turned([[0, 20], [14, 20], [15, 0], [13, 0], [12, 18], [0, 18]]), cylinder(3, 10, [8, 0, 10], [1, 0, 0])), // prettier-ignore
  'a box with a window': () => less(tray(), box([20, 30], [-5, 5], [4, 9])),
}
