// Judges a laminated block with booleans, and its sheets from the written drawings.
import { expect } from 'vitest'
import { boundsOf, boxDiagonal } from '../../../../src-worker/geometry/box'
import { along, dot, vectorAt } from '../../../../src-worker/geometry/vec3'
import { insetMesh } from '../../../../src-worker/mesh/inset'
import { facetsOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, toleranceOf } from '../../../../src-worker/mesh/mesh'
import { toSolid } from '../../../../src-worker/solid/manifold'
import { offsetRegion } from '../../../../src-worker/solid/offset'
import { CrossSection, Manifold } from '../../../shapes/build'

export const solidOf = (result, name) => toSolid(result.solids.find((solid) => solid.name === name).mesh)
export const fileOf = (result, name) => new TextDecoder().decode(result.files.find((file) => file.name === name).bytes)

/** Disjoint, and as large as the block together. */
export function expectBlockFilled(result) {
  expect(result.reason).toBeUndefined()
  const solids = result.solids.map(({ mesh }) => toSolid(mesh))
  const block = toSolid(result.whole).volume()
  solids.forEach((a, i) =>
    solids.slice(0, i).forEach((b) => expect(a.intersect(b).volume()).toBeLessThan(2e-5 * block)),
  )
  expect(Math.abs(solids.reduce((sum, solid) => sum + solid.volume(), -block))).toBeLessThan(1e-4 * block)
}

/** Each piece's swept solid, a prism on every leading triangle, shares no volume with what is still in place. */
export function expectUnpacks(result, steps = result.steps) {
  const tolerance = toleranceOf(result.solids[0].mesh)
  const far = 2 * boxDiagonal(boundsOf(result.whole.positions))
  const present = new Map(result.solids.filter(({ role }) => role !== 'void').map(({ name, mesh }) => [name, mesh]))
  const shifts = new Map()
  for (const { move, direction, distance } of steps.filter(({ move }) => !move.includes('part'))) {
    const [name] = move
    const shift = shifts.get(name) ?? [0, 0, 0]
    const mesh = insetMesh(present.get(name), tolerance / 2)
    const { normals, areas } = facetsOf(present.get(name))
    const prisms = [...areas.keys()]
      .filter((t) => dot(vectorAt(normals, t), direction) * areas[t] > tolerance)
      .map((t) => cornersOf(mesh, t).flatMap((p) => [p, along(p, direction, distance ?? far)]))
      .map((points) => Manifold.hull(points).translate(shift))
    const obstacles = [...present].filter(([other]) => other !== name).map(([, other]) => toSolid(other))
    const shared = prisms.flatMap((prism) => obstacles.map((obstacle) => prism.intersect(obstacle).volume()))
    expect(Math.max(...shared), name).toBeLessThan(tolerance)
    if (distance) shifts.set(name, along(shift, direction, distance))
    else present.delete(name)
  }
  return [...present.keys()]
}

/** The area of the upper half that lies on the lower. */
export function commonArea(result) {
  const [upper, lower, part] = ['upper-half', 'lower-half', 'part'].map((name) => solidOf(result, name))
  const stock = toSolid(result.whole).subtract(part.hull())
  return (upper.intersect(stock).surfaceArea() + lower.intersect(stock).surfaceArea() - stock.surfaceArea()) / 2
}

/** `{ kind, points, closed }` with y upward, in the sheet's millimetres. */
export function svgPaths(text) {
  const height = Number(/height="([\d.]+)mm"/.exec(text)[1])
  return [...text.matchAll(/<g id="(\w+)"[^>]*>([^]*?)<\/g>/g)].flatMap(([, kind, body]) =>
    [...body.matchAll(/d="M([^"Z]*)(Z?)"/g)].map(([, list, end]) => ({
      kind,
      closed: end === 'Z',
      points: list.split('L').map((pair) => pair.split(' ').map((x, k) => (k ? height - x : +x))),
    })),
  )
}

export function dxfPaths(text) {
  const lines = text.split('\r\n')
  const entities = []
  for (let i = 0; i + 1 < lines.length; i += 2) {
    if (+lines[i] === 0) entities.push({})
    entities.at(-1)[+lines[i]] = lines[i + 1]
  }
  const paths = []
  for (const entity of entities) {
    if (entity[0] === 'POLYLINE') paths.push({ kind: entity[8].toLowerCase(), closed: entity[70] === '1', points: [] })
    if (entity[0] === 'VERTEX') paths.at(-1).points.push([+entity[10], +entity[20]])
  }
  return paths
}

/** A sheet with its paths burnt out by a round beam, and the slice of each solid, all in the drawing's frame. */
function burntSheet(result, index, { layer, clearance, beam = clearance }) {
  const [width, depth, height] = result.details.block
  const paths = svgPaths(fileOf(result, `layer-${String(index + 1).padStart(4, '0')}.svg`))
  const spot = CrossSection.circle(beam / 2, 64)
  const burns = paths
    .filter(({ kind }) => kind === 'part' || kind === 'waste')
    .flatMap(({ points, closed }) => points.slice(closed ? 0 : 1).map((p, i) => [p, points.at(closed ? i - 1 : i)]))
    .map((ends) => CrossSection.hull(ends.map((p) => spot.translate(p))))
  const burnt = CrossSection.union(burns)
  const sliceOf = (mesh) =>
    toSolid(mesh)
      .slice((index * layer + Math.min(height, (index + 1) * layer) - height) / 2)
      .translate([width / 2, depth / 2])
  const slices = result.solids.filter(({ role }) => role !== 'void').map(({ mesh }) => sliceOf(mesh))
  const scraps = CrossSection.square([width, depth])
    .subtract(burnt)
    .decompose()
    .filter((scrap) => scrap.area() > clearance ** 2)
  const owned = slices.map((slice) => scraps.filter((scrap) => scrap.intersect(slice).area() > scrap.area() / 2))
  return { burnt, slices, scraps, owned }
}

/** Stacks the burnt sheets and moves each piece in half sheets. Returns the most volume that two of them then share. */
export function stackInterference(result, choices) {
  const { layer } = choices
  const count = Math.ceil(result.details.block[2] / layer - 1e-6)
  const sheets = Array.from({ length: count }, (_, i) => burntSheet(result, i, choices).owned)
  const stackOf = (k) =>
    Manifold.union(
      sheets.flatMap((owned, i) => owned[k].map((scrap) => scrap.extrude(layer).translate(0, 0, i * layer))),
    )
  const present = new Map(result.solids.filter(({ role }) => role !== 'void').map(({ name }, k) => [name, stackOf(k)]))
  let most = 0
  for (const { move, direction } of result.steps.filter(({ move }) => !move.includes('part'))) {
    const mover = present.get(move[0])
    present.delete(move[0])
    const rest = Manifold.union([...present.values()])
    for (let k = 1; k <= 6; k++)
      most = Math.max(
        most,
        mover
          .translate(direction.map((x) => (x * k * layer) / 2))
          .intersect(rest)
          .volume(),
      )
  }
  return most
}

/**
 * In a burnt sheet the part must be whole, and every other scrap must lie in one solid, `clearance` or more from the
 * part and from the scraps of other solids.
 */
export function expectCleared(result, index, choices) {
  const { clearance } = choices
  const { burnt, slices, scraps, owned } = burntSheet(result, index, choices)
  const slack = 2e-3
  expect(offsetRegion(slices[0], -slack, 'Miter').intersect(burnt).area()).toBe(0)
  // A round beam leaves a fillet of waste in each of the part's inner corners.
  const interiors = slices.map((slice) => offsetRegion(slice, -clearance / 2, 'Miter'))
  for (const scrap of scraps) {
    expect(
      interiors.filter((interior) => scrap.intersect(interior).area() > slack),
      `sheet ${index + 1}`,
    ).toHaveLength(1)
  }
  expect(owned.flat()).toHaveLength(scraps.length)
  const regions = [slices[0], ...owned.slice(1).map((own) => CrossSection.union(own))]
  regions.forEach((region, i) => {
    const reach = offsetRegion(region, clearance - slack, 'Round', 64)
    for (const other of regions.slice(i + 1)) expect(reach.intersect(other).area()).toBe(0)
  })
  return scraps.length
}
