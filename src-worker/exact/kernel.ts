// OpenCascade, which reads STEP for us and judges the solids that we write. It is loaded only for an exact export.
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs'
import type { Mesh } from '../mesh/mesh'

/** What OpenCascade makes of a STEP file. */
export interface ReadBack {
  solids: number
  isValid: boolean
  /** Each face has vertices of its own. */
  mesh: Mesh
}

/** In radians: the most that neighbouring facets turn. */
const FACET_ANGLE = 0.5

/** Nothing that it makes is freed singly: use one for a job and drop it, and its whole memory goes with it. */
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
    let solids = 0
    for (const all = new oc.TopExp_Explorer(shape, oc.TopAbs_ShapeEnum.TopAbs_SOLID); all.More(); all.Next()) solids++
    const isValid = new oc.BRepCheck_Analyzer(shape).IsValid()
    const data = oc.ReplicadMeshExtractor.extract(shape, chord, FACET_ANGLE, true)
    const { buffer } = oc.wasmMemory
    const mesh = {
      positions: Float64Array.from(new Float32Array(buffer, data.getVerticesPtr(), data.getVerticesSize())),
      triangles: new Uint32Array(buffer, data.getTrianglesPtr(), data.getTrianglesSize()).slice(),
    }
    return { solids, isValid, mesh }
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
