import { expect, test } from 'vitest'
import { AUTOMATIC, directionLike, undercutOf, withDecisions } from '../../src-renderer/state/treatments'
import { undercutLines } from '../../src-worker/result/undercut-list'
import { box, toMesh } from '../shapes/build'

const PART = toMesh(box([0, 10], [0, 10], [0, 10]))
const HOOK = { group: 1, treatment: 'lifter', side: 'inside', depth: 1, isChosen: false, note: 'It is inside.' }
const EAST = { ...HOOK, id: 1, at: [10, 5, 5], triangles: [0, 1], directions: [[-1, 0, 0]] }
const NORTH = { ...HOOK, id: 2, at: [5, 10, 5], triangles: [2, 3], directions: [[0, -1, 0]], isChosen: true }
const ownerOf = (choice) => undercutOf(choice, [EAST, NORTH], PART)

test('a choice is for the undercut whose triangles it shares, or else for the nearest that a choice decided', () => {
  expect(ownerOf({ at: NORTH.at, triangles: [1, 7] })).toBe(EAST)
  expect(ownerOf({ at: [7, 8, 5] })).toBe(NORTH)
  expect(ownerOf({ triangles: [9] })).toBe(NORTH)
  expect(ownerOf({ triangles: [99] })).toBeUndefined()
})

test('an edit keeps what else was decided, and leaves no empty choice behind', () => {
  const edited = (choices, undercut, change) => withDecisions(choices, new Map([[undercut, change]]), ownerOf)
  const other = { at: [5, 9, 5], treatment: 'slide' }
  const twice = edited(edited([other], EAST, { treatment: 'insert' }), EAST, { width: 8 })
  expect(twice).toEqual([other, { at: EAST.at, triangles: [0, 1], treatment: 'insert', width: 8 }])
  expect(edited(twice, EAST, { treatment: undefined })[1]).toStrictEqual({ at: EAST.at, triangles: [0, 1], width: 8 })
  expect(edited(twice, EAST, AUTOMATIC)).toEqual([other])
})

test("a group's direction is turned about the pull for each of its undercuts", () => {
  expect(directionLike([-4, 0, -1], EAST, NORTH, [0, 0, 1])).toEqual([0, -4, -1])
  expect(directionLike([-4, 1, 0], EAST, NORTH, [0, 0, -1])).toEqual([-1, -4, 0])
})

test('the list has a line for each treatment in a group', () => {
  const bead = { ...HOOK, id: 5, group: 2, treatment: 'bump-off', depth: 0.504, strain: 3.57, isChosen: true }
  const undercuts = [
    ...[1, 2, 3].map((id) => ({ ...HOOK, id, depth: id })),
    { ...HOOK, id: 4, treatment: 'flaw' },
    bead,
  ]
  expect(
    undercutLines({ details: { undercuts } }).map(({ ids, treatment, figure }) => [ids, treatment, figure]),
  ).toEqual([
    ['1–3', '3 × lifter', 'inside, 3 mm deep'],
    ['4', 'filled flaw', 'inside, 1 mm deep'],
    ['5', 'bump-off (chosen)', 'inside, 0.5 mm deep, 3.6% strain'],
  ])
  expect(undercutLines({ details: {} })).toEqual([])
})
