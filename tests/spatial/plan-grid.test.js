import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { distanceToTriangle, meanOf } from '../../src-worker/geometry/triangle'
import { cornersOf, meshOf } from '../../src-worker/mesh/mesh'
import { overhangsOf } from '../../src-worker/visibility/overhangs'
import { PlanGrid } from '../../src-worker/spatial/plan-grid'

const COUNT = 60

/** Specks, slivers and large triangles, many with edges along the axes, `offset` from the origin. */
function soup(random, offset) {
  const positions = Array.from({ length: COUNT }, () => {
    const corner = [0, 1, 2].map(() => offset + 10 * random())
    const near = () => corner.map((x) => (random() < 0.2 ? x : x + (random() - 0.5) * 20 * random() ** 3))
    return [...corner, ...near(), ...near()]
  }).flat()
  return meshOf(positions, [...Array(3 * COUNT).keys()])
}

const alone = (mesh, t) => meshOf(cornersOf(mesh, t).flat(), [0, 1, 2])
const everyTriangle = [...Array(COUNT).keys()]

it.each([0, -40, 1e5])('answers as a search of every triangle does, %d from the origin', (offset) => {
  const random = seededRandom(7)
  const mesh = soup(random, offset)
  const grid = new PlanGrid(mesh, undefined, 40)
  const singles = everyTriangle.map((t) => new PlanGrid(alone(mesh, t)))
  for (let i = 0; i < 600; i++) {
    const corners = cornersOf(mesh, i % COUNT)
    const p = meanOf([...corners, ...Array(i % 97).fill(corners[i % 3])]).map((x) => x + (i % 2) * 0.1 * random())
    const heights = singles.flatMap((single) => single.crossingsAt(p[0], p[1]).map(({ z }) => z)).sort((a, b) => a - b)
    expect(grid.crossingsAt(p[0], p[1]).map(({ z }) => z)).toEqual(heights)
    expect(grid.rayLength(...p)).toBe((heights.find((z) => z > p[2]) ?? Infinity) - p[2])
    expect(grid.crossingBeyond(p, 1, 0.05)?.z).toBe(heights.find((z) => z - p[2] > 0.05))
    expect(grid.crossingBeyond(p, -1, 0.05)?.z).toBe(heights.findLast((z) => p[2] - z > 0.05))
    const nearest = Math.min(...everyTriangle.map((t) => distanceToTriangle(p, ...cornersOf(mesh, t))))
    expect([grid.surfaceWithin(p, nearest + 1e-9), grid.surfaceWithin(p, nearest - 1e-9)]).toEqual([true, false])
  }
})

it.each([
  [0, Infinity],
  [3e4, 2],
])('loses no overhang, %d from the origin and for a travel of %d', (offset, greatestGap) => {
  const random = seededRandom(11)
  const [below, above] = [soup(random, offset), soup(random, offset)]
  const limits = { leastGap: -0.01, greatestGap, leastWidth: 1e-5 }
  const pairs = everyTriangle.flatMap((floor) =>
    everyTriangle
      .filter((roof) => !overhangsOf(alone(below, floor), alone(above, roof), limits).next().done)
      .map((roof) => `${floor} ${roof}`),
  )
  const found = [...overhangsOf(below, above, limits)].map(({ floor, roof }) => `${floor} ${roof}`)
  expect(pairs.length).toBeGreaterThan(3)
  expect(found.sort()).toEqual(pairs.sort())
})
