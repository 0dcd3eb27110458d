import type { z } from 'zod'
import type { Job } from '../job'
import type { Part } from '../mesh/part'
import type { Result } from './result'

/** The headings under which the app and `--help` list the methods, in order. */
export const GROUPS = {
  mold: 'Make a mold',
  study: 'Study the part',
  mill: 'Mill a part or a mold piece',
  print: 'Print a part or a mold piece',
}

/** One capability. Its descriptor yields the subcommand, the form and the entry in a project file. */
export interface Method<Schema extends z.ZodObject = z.ZodObject> {
  /** The subcommand. */
  name: string
  /** The user's goal, in a few words. */
  title: string
  summary: string
  /** Further words by which users may look for it. */
  keywords?: string
  group: keyof typeof GROUPS
  /** Built from the fields of parameter-schema.ts; a key `draftAngle` becomes the flag `--draft-angle`. */
  schema: Schema
  /** The part is watertight. Bad parameters throw InputError; "no design" is a result, not an exception. */
  run(part: Part, parameters: z.output<Schema>, job: Job): Promise<Result>
}

export const defineMethod = <Schema extends z.ZodObject>(method: Method<Schema>): Method<Schema> => method
