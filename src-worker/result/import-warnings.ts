import { pointInto, type Frame } from '../geometry/frame'
import type { Change, Part } from '../mesh/part'
import type { Warning } from './result'

/** What import did to a part's shape, with its places in `frame`. */
export const changesIn = (frame: Frame, { changes, repairs }: Part): Change[] =>
  changes?.map(({ message, at }) => (at ? { message, at: pointInto(frame, at) } : { message })) ??
  repairs.map((message) => ({ message }))

/** A result is no better than the part that it was made from, so each one says what import changed and what it left wrong. */
export const importWarnings = (frame: Frame, part: Part): Warning[] =>
  [...part.defects.map((message) => ({ message })), ...changesIn(frame, part)].map((each) => ({
    ...each,
    kind: 'import',
  }))
