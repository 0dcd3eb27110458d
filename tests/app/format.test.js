import { expect, test, vi } from 'vitest'
import { inDisplayUnits } from '../../src-renderer/controls/format'

const preferences = vi.hoisted(() => ({ unit: 'mm' }))
vi.mock('../../src-renderer/state/preferences', () => ({ usePreferences: { getState: () => preferences } }))

test.each([
  ['It gains 16387 mm³, up to 12.7 mm deep.', 'It gains 1 in³, up to 0.5 in deep.'],
  ['645.16 mm² have less than 1° of draft.', '1 in² have less than 1° of draft.'],
  ['The part is 25.4 × 50.8 × 1,270 mm.', 'The part is 1 × 2 × 50 in.'],
  ['Walls of 2.54 to 5.08 mm on slide-2', 'Walls of 0.1 to 0.2 in on slide-2'],
  ['A gap of 2.54e-4 mm at (25.4, -12.7, 0).', 'A gap of 0.00001 in at (1, -0.5, 0) in.'],
  ['Tool "16 mm long" cuts along (0, 0, 1) at 800 mm/min.', 'Tool "16 mm long" cuts along (0, 0, 1) at 800 mm/min.'],
])('the engine’s "%s" follows the chosen unit', (sentence, inInches) => {
  preferences.unit = 'mm'
  expect(inDisplayUnits(sentence)).toBe(sentence)
  preferences.unit = 'inch'
  expect(inDisplayUnits(sentence).replaceAll('\u00a0', ' ')).toBe(inInches)
})
