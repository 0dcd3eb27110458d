// OpenCascade, which reads STEP for us and judges the solids that we write. It is loaded only for an exact export.
import type { gp_Pnt, OpenCascadeInstance, TopoDS_Face, TopoDS_Shape } from 'replicad-opencascadejs'
import type { Vec3 } from '../geometry/vec3'
import { joinedMeshes, meshOf, type Mesh } from '../mesh/mesh'
import { refine, type FaceMesh } from './refinement'

/** What OpenCascade makes of a STEP file. */
export interface ReadBack {
  solids: number
  isValid: boolean
  /** The vertices of each face that is invalid, or could not be meshed. */
  faultyFaces: Vec3[][]
  /** Each face has vertices of its own. */
  mesh: Mesh
}

/** In radians: the most that neighbouring facets turn. It is wide, as only the chord error matters. */
const FACET_ANGLE = 1.2

function used<Item extends { delete(): void }, T>(item: Item, use: (item: Item) => T): T {
  const value = use(item)
  item.delete()
  return value
}

const vectorOf = (point: gp_Pnt): Vec3 => used(point, (p) => [p.X(), p.Y(), p.Z()])

/** Its shapes are not freed singly: use one for a job and drop it, and its whole memory goes with it. */
export class CadKernel {
  private constructor(private readonly oc: OpenCascadeInstance) {}

  static async load(): Promise<CadKernel> {
    const { default: load } = await import('replicad-opencascadejs')
    // Silenced: its statistics would go to standard output.
    return new CadKernel(await load({ print() {}, printErr() {} }))
  }

  /** The shapes of a STEP file in OpenCascade's own text format, in mm. */
  brepOf(step: Uint8Array): string {
    return this.oc.BRepToolsWrapper.Write(this.read(step))
  }

  /** Reads a STEP file, checks it, and meshes it to within `chord` mm. */
  readBack(step: Uint8Array, chord: number): ReadBack {
    const { oc } = this
    const shape = this.read(step)
    const isValid = (one: TopoDS_Shape): boolean => used(new oc.BRepCheck_Analyzer(one), (check) => check.IsValid())
    const isSound = isValid(shape)
    new oc.BRepMesh_IncrementalMesh(shape, chord, false, FACET_ANGLE, false).delete()
    const faces = this.all(shape, 'TopAbs_FACE').map((face) => oc.TopoDS.Face(face))
    const meshes = faces.map((face) => this.meshOf(face, chord))
    const faulty = faces.filter((face, i) => !meshes[i] || !(isSound || isValid(face)))
    return {
      solids: this.all(shape, 'TopAbs_SOLID').length,
      isValid: isSound,
      faultyFaces: faulty.map((face) =>
        this.all(face, 'TopAbs_VERTEX').map((vertex) => vectorOf(oc.BRep_Tool.Pnt(oc.TopoDS.Vertex(vertex)))),
      ),
      mesh: joinedMeshes(meshes.filter((mesh) => mesh !== undefined)),
    }
  }

  private all(shape: TopoDS_Shape, kind: 'TopAbs_SOLID' | 'TopAbs_FACE' | 'TopAbs_VERTEX'): TopoDS_Shape[] {
    const found: TopoDS_Shape[] = []
    for (const each = new this.oc.TopExp_Explorer(shape, this.oc.TopAbs_ShapeEnum[kind]); each.More(); each.Next())
      found.push(each.Current())
    return found
  }

  /** None where OpenCascade could not mesh the face. What we write has no locations. */
  private meshOf(face: TopoDS_Face, chord: number): Mesh | undefined {
    const { oc } = this
    const given = oc.BRep_Tool.Triangulation(face, new oc.TopLoc_Location(), 0)
    if (!given?.NbTriangles()) return undefined
    const order = face.Orientation() === oc.TopAbs_Orientation.TopAbs_REVERSED ? [1, 3, 2] : [1, 2, 3]
    const mesh: FaceMesh = {
      points: Array.from({ length: given.NbNodes() }, (_, i) => vectorOf(given.Node(i + 1))),
      places: [],
      triangles: Array.from({ length: given.NbTriangles() }, (_, t) =>
        used(given.Triangle(t + 1), (one) => order.map((k) => one.Value(k) - 1)),
      ),
    }
    const surface = new oc.BRepAdaptor_Surface(face, false)
    if (surface.GetType() !== oc.GeomAbs_SurfaceType.GeomAbs_Plane) {
      mesh.places = mesh.points.map((_, i) => used(given.UVNode(i + 1), (place) => [place.X(), place.Y()]))
      refine(mesh, (u, v) => vectorOf(surface.Value(u, v)), chord)
    }
    return meshOf(mesh.points.flat(), mesh.triangles.flat())
  }

  private read(step: Uint8Array): TopoDS_Shape {
    const { oc } = this
    const reader = new oc.STEPControl_Reader()
    oc.FS.writeFile('/shape.step', step)
    reader.ReadFile('/shape.step')
    oc.FS.unlink('/shape.step')
    reader.TransferRoots(new oc.Message_ProgressRange())
    const shape = reader.OneShape()
    reader.delete()
    if (shape.IsNull()) throw new Error('OpenCascade found no shape in it')
    return shape
  }
}
