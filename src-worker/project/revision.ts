// Carries a project's choices over to a new revision of its part, or to a new meshing of it.
import Flatbush from 'flatbush'
import { boundsOf, boxDiagonal, grownBox } from '../geometry/box'
import { distanceToTriangle, meanOf } from '../geometry/triangle'
import { along, dot, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { facetsOf } from '../mesh/measure'
import { cornersOf, movedMesh, triangleCount } from '../mesh/mesh'
import type { Part } from '../mesh/part'
import type { Json } from '../result/result'
import type { Choices, Project } from './project'

/** Two meshings of one curved face differ by less than these: a share of the diagonal, and a cosine (25°). */
const SAME_PLACE = 2e-3
const SAME_FACING = 0.9

/** What names the undercut in an entry of a mold's `treatments`. */
type UndercutChoice = { at?: Vec3; triangles?: number[] }

/** For each triangle of `next`, the triangle of `old` that it lies on, or -1. */
function originsOf(old: Part, next: Part): Int32Array {
  const reach = SAME_PLACE * boxDiagonal(boundsOf(old.mesh.positions))
  const index = new Flatbush(triangleCount(old.mesh))
  for (let t = 0; t < index.numItems; t++) {
    const { min, max } = grownBox(boundsOf(cornersOf(old.mesh, t).flat()), reach)
    index.add(min[0], min[1], max[0], max[1])
  }
  index.finish()
  const [oldNormals, normals] = [old, next].map(({ mesh }) => facetsOf(mesh).normals)
  return Int32Array.from({ length: triangleCount(next.mesh) }, (_, t) => {
    const centre = meanOf(cornersOf(next.mesh, t))
    const normal = vectorAt(normals, t)
    let [origin, nearest] = [-1, reach]
    for (const other of index.search(centre[0], centre[1], centre[0], centre[1])) {
      if (dot(normal, vectorAt(oldNormals, other)) < SAME_FACING) continue
      const distance = distanceToTriangle(centre, ...cornersOf(old.mesh, other))
      if (distance < nearest) [origin, nearest] = [other, distance]
    }
    return origin
  })
}

/** The triangles of `next` that stand for `chosen`. A CAD face that was chosen whole stays whole, even if it grew. */
function carriedTriangles(chosen: Set<number>, origins: Int32Array, old: Part, next: Part): number[] {
  const partlyChosen = new Set(old.faceIds?.filter((_, t) => !chosen.has(t)))
  // Per new face: its triangles that lie on wholly chosen faces, less those that lie on others.
  const votes = new Map<number, number>()
  next.faceIds?.forEach((face, t) => {
    if (origins[t] < 0 || !old.faceIds) return
    votes.set(face, (votes.get(face) ?? 0) + (partlyChosen.has(old.faceIds[origins[t]]) ? -1 : 1))
  })
  const isInChosenFace = (t: number): boolean => (votes.get(next.faceIds?.[t] ?? -1) ?? 0) > 0
  return [...origins.keys()].filter((t) => chosen.has(origins[t]) || isInChosenFace(t))
}

const isSame = (a: Uint8Array | Uint32Array, b: Uint8Array | Uint32Array): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i])

/** Where a point of the old part lies on the new one, if that is the same file at another size. */
function rescalingOf(project: Project, revision: Omit<Project, 'studies'>): ((p: Vec3) => Vec3) | undefined {
  const isKept = (key: string): boolean => project.importOptions[key] === revision.importOptions[key]
  if (!isSame(project.source.bytes, revision.source.bytes) || !isKept('body')) return undefined
  if (isKept('units') && isKept('scale')) return undefined
  const [from, to] = [project, revision].map(({ part }) => boundsOf(part.mesh.positions))
  const ratio = boxDiagonal(to) / boxDiagonal(from)
  return (p) => along(to.min, sub(p, from.min), ratio)
}

/**
 * Keeps every choice and drops every result. A parameter whose key ends in "triangles", at any depth, lists triangles
 * of the part: it follows the surface. The point `at` of each of the `treatments` follows a change of units or scale.
 * `notes` say what no longer applies.
 */
export function revisedProject(
  project: Project,
  revision: Omit<Project, 'studies'>,
): { project: Project; notes: string[] } {
  const rescaled = rescalingOf(project, revision)
  const old = rescaled ? { ...project.part, mesh: movedMesh(project.part.mesh, rescaled) } : project.part
  const next = revision.part
  // The same file at another size keeps its triangles, unless it is meshed anew.
  const keepsTriangles = isSame(project.source.bytes, revision.source.bytes) && isSame(old.mesh.triangles, next.mesh.triangles) // prettier-ignore
  let origins: Int32Array | undefined
  const notes = new Set<string>()

  function carried(value: Json | undefined, key: string): Json | undefined {
    if (typeof value !== 'object' || value === null) return value
    if (!Array.isArray(value)) return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, carried(v, k)]))
    if (key === 'treatments') return (value as UndercutChoice[]).flatMap(carriedTreatment)
    if (!/triangles$/i.test(key)) return value.map((item) => carried(item, '') as Json)
    const { triangles, isWhole } = followed(value as number[])
    if (!isWhole) notes.add('Some faces that you had assigned have moved or are gone, and are no longer assigned.')
    return triangles
  }

  function followed(list: number[]): { triangles: number[]; isWhole: boolean } {
    if (keepsTriangles || list.length === 0) return { triangles: list, isWhole: true }
    origins ??= originsOf(old, next)
    const chosen = new Set(list)
    const triangles = carriedTriangles(chosen, origins, old, next)
    const faceOf = (t: number): number => old.faceIds?.[t] ?? 0
    const found = new Set(triangles.flatMap((t) => (chosen.has(origins![t]) ? [faceOf(origins![t])] : [])))
    return { triangles, isWhole: list.every((t) => found.has(faceOf(t))) }
  }

  /** A choice for an undercut that has lost all its triangles is left with its point or, without one, is dropped. */
  function carriedTreatment(choice: UndercutChoice): UndercutChoice[] {
    const at = choice.at && (rescaled?.(choice.at) ?? choice.at)
    const { triangles } = followed(choice.triangles ?? [])
    if (triangles.length === 0 && choice.triangles?.length)
      notes.add('An undercut whose treatment you had chosen has moved or is gone. Check the list under Side actions.')
    return at || triangles.length ? [{ ...choice, ...(at && { at }), triangles }] : []
  }

  const studies = project.studies.map((study) => ({
    ...study,
    choices: study.piece ? study.choices : (carried(study.choices, '') as Choices),
    outcome: undefined,
  }))
  return { project: { ...project, ...revision, studies }, notes: [...notes] }
}
