import { describe, expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { bitsetOf, hasBit } from '../../src-worker/solvers/bitset'
import { cheapestCover } from '../../src-worker/solvers/set-cover'

function randomProblem(seed, setCount, elementCount, density) {
  const random = seededRandom(seed)
  const pick = () => Math.floor(random() * setCount)
  const members = () => [...Array(elementCount).keys()].filter(() => random() < density)
  const sets = Array.from({ length: setCount }, () => bitsetOf(elementCount, members()))
  const conflicts = Array.from({ length: seed % 3 ? 0 : 12 }, () => [pick(), pick()]).filter(([a, b]) => a !== b)
  return { elementCount, sets, conflicts, costs: sets.map(() => (seed % 2 ? 1 : Math.floor(9 * random()))) }
}

const isCover = ({ elementCount, sets, conflicts }, chosen) =>
  [...Array(elementCount).keys()].every((e) => chosen.some((s) => hasBit(sets[s], e))) &&
  !conflicts.some((pair) => pair.every((s) => chosen.includes(s)))
const costOf = ({ costs }, chosen) => chosen.reduce((sum, s) => sum + costs[s], 0)

describe('cheapestCover', () => {
  it('agrees with trying every subset', () => {
    for (let seed = 1; seed <= 300; seed++) {
      const problem = randomProblem(seed, 10, seed % 40, 0.4)
      let least = Infinity
      for (let mask = 0; mask < 1024; mask++) {
        const chosen = [...problem.sets.keys()].filter((s) => (mask >> s) & 1)
        if (costOf(problem, chosen) < least && isCover(problem, chosen)) least = costOf(problem, chosen)
      }
      const { chosen, cost, proven } = cheapestCover(problem)
      expect({ cost, proven }).toEqual({ cost: least, proven: true })
      if (least === Infinity) expect(chosen).toBeUndefined()
      else expect([isCover(problem, chosen), costOf(problem, chosen)]).toEqual([true, least])
    }
  })

  it('comes near the optimum by swaps when the search is cut short', () => {
    let [hasty, least] = [0, 0]
    for (const seed of [1, 2, 4, 5, 7, 8]) {
      const problem = randomProblem(seed, 40, 80, 0.2)
      const cover = cheapestCover({ ...problem, nodeLimit: 1 })
      expect(isCover(problem, cover.chosen)).toBe(true)
      hasty += cover.cost
      least += cheapestCover(problem).cost
    }
    expect(hasty).toBeLessThanOrEqual(1.02 * least)
  })

  it.each([{ nodeLimit: 50 }, { timeLimit: 0 }])('returns an unproven cover at the limit %o', (limit) => {
    const problem = randomProblem(1, 200, 400, 0.08)
    const cover = cheapestCover({ ...problem, ...limit })
    expect(cover.proven).toBe(false)
    expect(cover.nodes).toBeLessThanOrEqual(50)
    expect(isCover(problem, cover.chosen)).toBe(true)
  })
})
