import { afterEach, expect, test, vi } from 'vitest'
import { Budget } from '../src-worker/budget'

afterEach(() => vi.restoreAllMocks())

test('a budget ends by work alone, and says so only once it has stopped something', () => {
  const now = vi.spyOn(performance, 'now')
  const budget = new Budget(10)
  budget.spend(10)
  expect(budget.isSpent()).toBe(false)
  budget.spend(1)
  expect(budget.warnings('less was found')).toEqual([])
  expect(budget.isSpent()).toBe(true)
  expect(budget.warnings('less was found')).toEqual([
    { message: 'The search ended at its limit of work, so less was found.' },
  ])
  expect(now).not.toHaveBeenCalled()
})

test('a time limit takes the place of the limit of work', () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0)
  const budget = new Budget(10, 5)
  budget.spend(100)
  now.mockReturnValue(4999)
  expect(budget.isSpent()).toBe(false)
  now.mockReturnValue(5001)
  expect([budget.isSpent(), budget.endedBy]).toEqual([true, 'time'])
})
