import { InputError } from '../../errors'
import type { DeclaredUnit, Model, Remark } from './model'
import { tessellate, type Quality } from './opencascade'
import { StepEntities } from './step-entities'
import { EXTERNAL_TYPES, externalFilesIn } from './step-external'
import { hiddenIn, hiddenRemarks, HIDING_TYPES, NOTHING } from './step-hidden'
import { CURVED_TYPES, trueNormals } from './step-normals'
import { readTessellated, TESSELLATED, TESSELLATED_TYPES } from './step-tessellated'
import { lengthUnitIn } from './step-units'
import { decodeText, truncated } from './text'

const END = 'END-ISO-10303-21'
const UNITS = 'GLOBAL_UNIT_ASSIGNED_CONTEXT'
const TYPES = [
  UNITS,
  'ADVANCED_FACE',
  'FACE_SURFACE',
  ...TESSELLATED_TYPES,
  ...HIDING_TYPES,
  ...EXTERNAL_TYPES,
  ...CURVED_TYPES,
]

/** The file's text in the form that OpenCascade reads, its entities, and the unit that it declares. */
export function stepTextOf(bytes: Uint8Array): { text: string; step: StepEntities; unit?: DeclaredUnit } {
  const written = decodeText(bytes)
  const end = written.lastIndexOf(END)
  if (end < 0) throw truncated('STEP', `it ends without "${END}"`)
  const text = `${written.slice(0, end).trimStart().replace(/\r\n?/g, '\n')}${END};\n`
  const step = new StepEntities(text, TYPES)
  // OpenCascade converts each part of an assembly from its own unit; the first is the one that we name.
  const unit = step
    .ofType(UNITS)
    .map((context) => lengthUnitIn(step, context.at(-1)))
    .find(Boolean)
  return { text, step, unit }
}

export async function readStep(bytes: Uint8Array, quality: Quality): Promise<Model> {
  const { text, step, unit } = stepTextOf(bytes)
  const faces = step.count('ADVANCED_FACE') + step.count('FACE_SURFACE')
  const isTessellated = !faces && step.count(TESSELLATED) > 0
  const external = externalFilesIn(step)
  const asOneFile = 'export the assembly as one file, or open one of its parts'
  if (external && !faces && !isTessellated) {
    throw new InputError(`The STEP file is an assembly that refers to ${external} for its parts: ${asOneFile}.`)
  }
  const remarks: Remark[] = external
    ? [{ what: `The assembly refers to ${external}, and whatever lies there is missing: ${asOneFile}` }]
    : []

  const read = async (source: string): Promise<Model> =>
    isTessellated
      ? readTessellated(source === text ? step : new StepEntities(source, TYPES), unit)
      : tessellate('STEP', source, unit, quality)
  const all = await read(text)
  // A face that cannot be translated is dropped without a word, and a whole body may go that way.
  const lost = Math.max(0, step.count('ADVANCED_FACE') - (all.cadFaces ?? 0))

  // OpenCascade does not tell which mesh came of which entity, so the file is read again without the hidden ones.
  const hidden = hiddenIn(step)
  const shown = hidden.length ? await read(step.textWith(hidden, NOTHING)).catch(unlessEmpty) : all
  const model = shown?.mesh.triangles.length ? shown : all
  if (model !== all) remarks.push(...hiddenRemarks(all, model))
  else if (hidden.length) remarks.push({ what: 'Every body of the file is hidden, so all were used' })
  const normals = isTessellated ? undefined : trueNormals(step, model.mesh, model.faceIds!)
  return { ...model, normals, remarks, missingFaces: (model.missingFaces ?? 0) + lost }
}

/** OpenCascade refuses a file that has no shape left. */
function unlessEmpty(error: unknown): undefined {
  if (error instanceof InputError && !error.cause) return undefined
  throw error
}
