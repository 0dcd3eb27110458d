import { boundsOf, boxSize } from '../geometry/box'
import { areaOf, volumeOf } from '../mesh/measure'
import { triangleCount } from '../mesh/mesh'
import { partOf, type Part } from '../mesh/part'
import { welded } from '../mesh/repair/weld'
import { shellsOf, twinsOf } from '../mesh/topology'
import { importSchema, MM_PER_UNIT, type ImportOptions, type ImportReport } from './import-schema'
import { baseName, readModel } from './read/read'

export async function importPart(
  bytes: Uint8Array,
  fileName: string,
  options: Partial<ImportOptions> = {},
): Promise<{ part: Part; report: ImportReport }> {
  const { units, scale, quality } = importSchema.parse(options)
  const model = await readModel(bytes, fileName, quality)
  const factor = scale * (units ? MM_PER_UNIT[units] : (model.unit?.mm ?? 1))
  const all = welded({ ...model.mesh, positions: model.mesh.positions.map((x) => x * factor) })
  const v = all.triangles
  const keep = (t: number): boolean =>
    v[3 * t] !== v[3 * t + 1] && v[3 * t] !== v[3 * t + 2] && v[3 * t + 1] !== v[3 * t + 2]
  const mesh = { ...all, triangles: v.filter((_, i) => keep(Math.floor(i / 3))) }
  const watertight = !twinsOf(mesh).includes(-1)
  const name = baseName(fileName).replace(/\.\w+$/, '')
  const defects = watertight ? [] : ['The surface has open edges.']
  const part = { ...partOf(mesh, name), watertight, defects, faceIds: model.faceIds?.filter((_, t) => keep(t)) }
  const bodies = shellsOf(mesh).length
  const report: ImportReport = {
    name,
    format: model.format,
    triangles: triangleCount(mesh),
    bodies,
    lumps: bodies,
    sizeMm: boxSize(boundsOf(mesh.positions)),
    volumeMm3: watertight ? volumeOf(mesh) : null,
    areaMm2: areaOf(mesh),
    watertight,
    repairs: [],
    defects,
    declaredUnit: model.unit?.name ?? null,
    appliedUnit: units ?? model.unit?.name ?? 'mm',
    likelyUnit: null,
    cadFaces: model.cadFaces ?? null,
    bodyList: [],
  }
  return { part, report }
}
