import type { Model } from './model'
import { tessellate, type Quality } from './opencascade'
import { StepEntities } from './step-entities'
import { readTessellated, TESSELLATED, TESSELLATED_TYPES } from './step-tessellated'
import { lengthUnitIn } from './step-units'
import { decodeText, truncated } from './text'

const END = 'END-ISO-10303-21'
const UNITS = 'GLOBAL_UNIT_ASSIGNED_CONTEXT'

export async function readStep(bytes: Uint8Array, quality: Quality): Promise<Model> {
  const written = decodeText(bytes)
  const end = written.lastIndexOf(END)
  if (end < 0) throw truncated('STEP', `it ends without "${END}"`)
  const text = `${written.slice(0, end).trimStart().replace(/\r\n?/g, '\n')}${END};\n`
  const step = new StepEntities(text, [UNITS, 'ADVANCED_FACE', 'FACE_SURFACE', ...TESSELLATED_TYPES])
  // OpenCascade converts each part of an assembly from its own unit; the first is the one that we name.
  const unit = step
    .ofType(UNITS)
    .map((context) => lengthUnitIn(step, context.at(-1)))
    .find(Boolean)
  const faces = step.count('ADVANCED_FACE') + step.count('FACE_SURFACE')
  if (!faces && step.count(TESSELLATED)) return readTessellated(step, unit)

  const model = await tessellate('STEP', text, unit, quality)
  // A face that cannot be translated is dropped without a word, and a whole body may go that way.
  const lost = Math.max(0, step.count('ADVANCED_FACE') - (model.cadFaces ?? 0))
  return { ...model, missingFaces: (model.missingFaces ?? 0) + lost }
}
