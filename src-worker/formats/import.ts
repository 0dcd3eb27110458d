// From the bytes of a CAD file to a part: read, apply units, repair, pick or unite bodies, report.
import { InputError } from '../errors'
import { boundsOf, boxDiagonal, boxSize } from '../geometry/box'
import { scale as scaled, vectorAt } from '../geometry/vec3'
import { areaOf, volumeOf } from '../mesh/measure'
import { movedMesh, triangleCount, type Mesh } from '../mesh/mesh'
import type { Change, Part } from '../mesh/part'
import { joinedSurfaces, splitShells, type Body } from '../mesh/repair/nesting'
import { repair } from '../mesh/repair/repair'
import { strayShells } from '../mesh/repair/strays'
import { surfaceOf, type Surface } from '../mesh/repair/surface'
import { compacted } from '../mesh/repair/weld'
import { changeAt, counted, listed, place } from '../mesh/repair/wording'
import { shellsOf } from '../mesh/topology'
import { unitedWithPlaces, withNegativesCut } from './combining'
import { defectsOf, openEdgesOf } from './defects'
import { importSchema, MM_PER_UNIT, type BodyReport, type ImportOptions, type ImportReport } from './import-schema'
import { checkLimit } from './limits'
import type { Model } from './read/model'
import { baseName, readModel } from './read/read'
import { quoted } from './read/text'
import { likelyUnitOf } from './units'

/** The mold's tolerance as a share of the diagonal: bodies closer than this touch. */
const TOUCHING = 2e-4
/** In mm. Outside these, a file is corrupt or the scale is a slip. */
const [SMALLEST, LARGEST] = [1e-9, 1e12]

function checkedOptions(options: Partial<ImportOptions>): ImportOptions {
  const { data, error } = importSchema.safeParse(options)
  if (data) return data
  throw new InputError(`The import option ${error.issues[0].path.join('.')} is wrong: ${error.issues[0].message}.`)
}

function inMillimetres({ mesh, missingFaces }: Model, factor: number): Mesh {
  if (!mesh.triangles.length) {
    throw new InputError(missingFaces ? 'No face of the file could be meshed.' : 'The file holds no faces.')
  }
  const { positions, triangles } = compacted(mesh)
  const inMm = factor === 1 ? positions : positions.map((x) => x * factor)
  const box = boundsOf(inMm)
  if (boxDiagonal(box) < SMALLEST) throw new InputError('The model has zero size: all its points are in one place.')
  if ([...box.min, ...box.max].some((x) => !(Math.abs(x) < LARGEST))) {
    throw new InputError(
      'The model has coordinates beyond a million kilometres: the file is damaged or the scale is wrong.',
    )
  }
  return { positions: inMm, triangles }
}

/** The index of the file's object that holds a triangle. */
function objectIndex({ objects }: Model, triangle: number): number {
  let [low, high] = [0, objects.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (objects[middle].start <= triangle) low = middle
    else high = middle - 1
  }
  return low
}

const sizeOf = ({ positions }: Mesh): BodyReport['sizeMm'] => boxSize(boundsOf(positions))

/** Separate pieces of material: a void is none. */
function lumpsOf(mesh: Mesh, closed: boolean): number {
  const shells = shellsOf(mesh)
  if (!closed || shells.length === 1) return shells.length
  return splitShells(surfaceOf(mesh), shells).filter((shell) => volumeOf(shell) > 0).length
}

function chosenBodies(bodies: Body[], number?: number): Body[] {
  if (!bodies.length) throw new InputError('The model has zero size: its faces have no area or enclose nothing.')
  if (number === undefined) return bodies
  if (number <= bodies.length) return [bodies[number - 1]]
  throw new InputError(`There is no body ${number}: the file has ${counted(bodies.length, 'body', 'bodies')}.`)
}

function straySentence(strays: Body[], diagonal: number): string {
  const all = joinedSurfaces(strays)
  const where = place(vectorAt(all.positions, 0), diagonal)
  const area = Number(areaOf(all).toPrecision(3))
  return `Dropped ${counted(strays.length, 'stray shell')} without volume, ${area} mm² in all, for example at ${where}.`
}

function strayChanges(strays: Body[], diagonal: number): Change[] {
  const changes = strays.map((stray) => {
    const what = `Dropped a stray shell of ${Number(areaOf(stray).toPrecision(3))} mm² without volume`
    return changeAt(what, vectorAt(stray.positions, 0), diagonal)
  })
  return listed(changes, (count) => `Dropped ${count} more stray shells without volume.`)
}

function remarkChanges({ remarks = [] }: Model, factor: number, diagonal: number): Change[] {
  const changes = remarks.map(({ what, at }) =>
    at ? changeAt(what, scaled(at, factor), diagonal) : { message: `${what}.` },
  )
  return listed(changes, (count) => `Left out ${count} more bodies that are hidden or not for printing.`)
}

function painted({ colours }: Model, { sources }: Surface): Uint8Array | undefined {
  return colours && new Uint8Array(3 * sources.length).map((_, i) => colours[3 * sources[Math.floor(i / 3)] + (i % 3)])
}

/** The part keeps the file's frame and its doubles. A bad file or option throws InputError; an open surface does not. */
export async function importPart(
  bytes: Uint8Array,
  fileName: string,
  options: Partial<ImportOptions> = {},
): Promise<{ part: Part; report: ImportReport }> {
  const { units, scale, quality, body } = checkedOptions(options)
  const model = await readModel(bytes, fileName, quality)
  const { faceIds, chordError = 0, missingFaces = 0, unit } = model
  const factor = scale * (units ? MM_PER_UNIT[units] : (unit?.mm ?? 1))
  const raw = inMillimetres(model, factor)
  const diagonal = boxDiagonal(boundsOf(raw.positions))
  const slack = Math.max(TOUCHING, chordError)
  const mended = repair(raw, {
    objectOf: (triangle) => objectIndex(model, triangle),
    chordError,
    fillHoles: !faceIds,
    checkShells: (count) => checkLimit('bodies', count),
  })
  const objectOf = ({ sources }: Body): Model['objects'][number] => model.objects[objectIndex(model, sources[0])]
  const negatives = (model.negatives ?? []).map((each) => ({
    ...each,
    mesh: movedMesh(each.mesh, (p) => scaled(p, factor)),
  }))
  const cut = withNegativesCut(mended.bodies, (each) => objectOf(each).item, negatives, { diagonal, touching: slack })
  const { bodies } = cut
  const asFileSays = [...remarkChanges(model, factor, diagonal), ...cut.changes]
  const repairs = [...asFileSays.map(({ message }) => message), ...mended.repairs]
  const changes = [...asFileSays, ...mended.changes]

  // Strays stay in the list of bodies, so that a body's number does not depend on what is dropped.
  const strays = new Set(body === undefined ? strayShells(bodies) : [])
  if (strays.size) repairs.push(straySentence([...strays], diagonal))
  changes.push(...strayChanges([...strays], diagonal))
  const chosen = chosenBodies(bodies, body).filter((each) => !strays.has(each))
  const watertight = chosen.every(({ closed }) => closed)
  const titleOf = (each: Body): string =>
    [bodies.indexOf(each) + 1, objectOf(each).name && quoted(objectOf(each).name)].join(' ').trim()
  const { surface, changes: unions } = watertight
    ? unitedWithPlaces(chosen, titleOf, { diagonal, touching: slack })
    : { surface: joinedSurfaces(chosen), changes: [] }
  changes.push(...unions)
  const mesh = { positions: surface.positions, triangles: surface.triangles }
  const lumps = lumpsOf(mesh, watertight)
  if (lumps < chosen.length) repairs.push(`United ${chosen.length} bodies into ${lumps}, where they touch or overlap.`)

  const openEdges = watertight ? new Uint32Array() : openEdgesOf(mesh)
  const defects = defectsOf(mesh, openEdges, slack)
  const sound = body === undefined ? bodies.findIndex((each) => each.closed && !strays.has(each)) : -1
  if (!watertight && sound >= 0) defects.push(`Not every body is open: body ${sound + 1} could be used alone.`)
  if (missingFaces) {
    const faces = counted(missingFaces, 'CAD face')
    const message = `Left out ${faces} that could not be meshed; the part is closed without.`
    if (watertight) {
      repairs.push(message)
      changes.push({ message })
    } else defects.unshift(`${faces} could not be meshed: try another tessellation, or export the part again.`)
  }

  const name = baseName(fileName).replace(/(.)\.\w+?(\.gz|\.zip)?$/i, '$1') || 'part'
  const part: Part = {
    name,
    mesh,
    watertight,
    repairs,
    changes,
    defects,
    openEdges,
    normals:
      model.normals &&
      new Float32Array(3 * surface.sources.length).map(
        (_, i) => model.normals![3 * surface.sources[Math.floor(i / 3)] + (i % 3)],
      ),
    faceIds: faceIds && surface.sources.map((source) => faceIds[source]),
    colours: painted(model, surface),
  }
  const report: ImportReport = {
    name,
    format: model.format,
    triangles: triangleCount(mesh),
    bodies: bodies.length,
    lumps,
    sizeMm: sizeOf(mesh),
    volumeMm3: watertight ? volumeOf(mesh) : null,
    areaMm2: areaOf(mesh),
    watertight,
    repairs,
    changes,
    defects,
    warnings: model.warnings,
    declaredUnit: unit?.name ?? null,
    appliedUnit: units ?? unit?.name ?? 'mm',
    likelyUnit: likelyUnitOf(Math.max(...sizeOf(raw)) / factor, unit),
    cadFaces: model.cadFaces ?? null,
    bodyList: bodies.map((each, i) => ({
      name: objectOf(each).name.slice(0, 200) || `Body ${i + 1}`,
      triangles: triangleCount(each),
      volumeMm3: each.closed ? volumeOf(each) : null,
      sizeMm: sizeOf(each),
    })),
  }
  return { part, report }
}
