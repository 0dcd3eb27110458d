// What a tool library's columns are called.
import type { Cutter } from '../cutter'

export type Column = keyof Cutter | 'unit' | 'type'

/** The first name is the one that we write. */
export const NAMES: Record<Column, string[]> = {
  number: ['number', 'tool number', 'tool no', 'no', 'nr', 't', 'tool'],
  name: ['name', 'tool name', 'description'],
  diameter: ['diameter', 'cutting diameter', 'cutter diameter', 'tool diameter', 'd'],
  fluteLength: ['flute length', 'length of cut', 'cutting length', 'loc'],
  depthOfCut: ['depth of cut', 'max depth of cut', 'stepdown', 'doc', 'ap'],
  shankDiameter: ['shank diameter', 'shaft diameter', 'shank'],
  stickout: ['stickout', 'overhang', 'length below holder'],
  holderDiameter: ['holder diameter'],
  holderLength: ['holder length'],
  spindleDiameter: ['spindle diameter'],
  rpm: ['rpm', 'spindle speed', 'speed'],
  feed: ['feed', 'feed rate', 'cutting feed', 'cutting feedrate'],
  rampFeed: ['ramp feed', 'plunge feed', 'plunge rate'],
  unit: ['unit', 'units'],
  type: ['type', 'tool type', 'shape'],
}

/** No safe guess exists for these. */
export const REQUIRED: Column[] = ['diameter', 'fluteLength', 'stickout', 'holderDiameter', 'rpm', 'feed']

const squeezed = (text: string): string => text.replace(/[^a-z0-9]/g, '').replace(/dia$/, 'diameter')
const BY_NAME = new Map(
  Object.entries(NAMES).flatMap(([column, names]) => names.map((name) => [squeezed(name), column as Column] as const)),
)

/** Fusion ends each title with a key, as in `Body Length (tool_bodyLength)`. Unlike the title, it is never translated. */
export const fusionKeyOf = (title: string): string | undefined =>
  /\(((?:tool|preset|holder|shaft|use)_\w+)\)\s*$/i.exec(title.normalize('NFKC'))?.[1].toLowerCase()

// prettier-ignore
const BY_FUSION_KEY = new Map(Object.entries<Column>({
  tool_number: 'number', tool_description: 'name', tool_type: 'type', tool_unit: 'unit',
  tool_diameter: 'diameter', tool_flutelength: 'fluteLength', tool_shaftdiameter: 'shankDiameter',
  tool_bodylength: 'stickout', tool_stepdown: 'depthOfCut',
  tool_spindlespeed: 'rpm', tool_feedcutting: 'feed', tool_feedramp: 'rampFeed',
}))

/** Reads titles such as `Flute length (in)`, `flute_length_mm` and `fluteLength`. */
export function columnOf(title: string): { column?: Column; unit?: string } {
  const key = fusionKeyOf(title)
  if (key) return { column: BY_FUSION_KEY.get(key) }
  const text = title.normalize('NFKC').trim().toLowerCase()
  const [, name = text, inBrackets, trailing] =
    /^(.{1,60}?)(?:[([](.*)[)\]]|[ _,]((?:mm|in|inch)(?:\/min)?|ipm))$/.exec(text) ?? []
  return { column: BY_NAME.get(squeezed(name)), unit: (inBrackets ?? trailing)?.trim() }
}
