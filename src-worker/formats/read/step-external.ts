// An assembly may keep its parts in other files. The engine has only the one file, so it can but name them.
import type { StepEntities } from './step-entities'
import { quotedUpTo } from './text'

/** Each has a file's name among its first two parameters. */
export const EXTERNAL_TYPES = ['DOCUMENT_FILE', 'DOCUMENT', 'APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT']

/** Documents are also drawings and specifications, which are no part of the shape. */
const MODEL_FILE =
  /\.(ste?p|stpz|stpx|p21|ige?s|jt|stl|x_[tb]|sat|cgr|model|cat(part|product)|sld(prt|asm)|prt|asm|par|ipt|iam)(\.\d+)?$/i
const MOST_NAMED = 8

/** Such as `2 other files ("lid.stp", "base.stp")`; undefined if there are none. */
export function externalFilesIn(step: StepEntities): string | undefined {
  const texts = EXTERNAL_TYPES.flatMap((type) => step.ofType(type)).flatMap((parameters) => parameters.slice(0, 2))
  const paths = texts.filter((text): text is string => typeof text === 'string' && MODEL_FILE.test(text.trim()))
  const names = [...new Set(paths.map((path) => path.trim().split(/[\\/]/).at(-1)!))]
  if (!names.length) return undefined
  const list = names.slice(0, MOST_NAMED).map((name) => quotedUpTo(80, name))
  const count = names.length > 1 ? `${names.length} other files` : 'another file'
  return `${count} (${list.join(', ')}${names.length > MOST_NAMED ? ' and more' : ''})`
}
