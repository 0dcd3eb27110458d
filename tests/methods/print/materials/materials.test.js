import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { InputError } from '../../../../src-worker/errors'
import { importPart } from '../../../../src-worker/formats/import'
import { readModel } from '../../../../src-worker/formats/read/read'
import { directionInto } from '../../../../src-worker/geometry/frame'
import { degrees } from '../../../../src-worker/geometry/scalar'
import { angleBetween, negate, scale, Z } from '../../../../src-worker/geometry/vec3'
import { volumeOf } from '../../../../src-worker/mesh/measure'
import { movedMesh } from '../../../../src-worker/mesh/mesh'
import { partOf } from '../../../../src-worker/mesh/part'
import { toSolid } from '../../../../src-worker/solid/manifold'
import { expectNear, figure } from '../../mill/milling-helpers'
import { box, Manifold, posed, randomPose, toMesh } from '../../../shapes/build'
import { expectSound, piecesOf, split, sweptOverlaps } from './judge'
import { CASES, hexOf, painted, paintedFigure } from './paintings'

const counts = (result) => ['pieces', 'stages'].map((key) => figure(result, key))
const sample = async (name) =>
  (await importPart(readFileSync(new URL(`../../../../resources/samples/${name}`, import.meta.url)), name)).part

async function checked(part, choices) {
  const result = await split(part, choices)
  expectSound(result, part)
  return result
}

const inPose = (part, pose, factor = 1) => ({ ...part, mesh: posed(movedMesh(part.mesh, (p) => scale(p, factor)), pose) }) // prettier-ignore

describe('acceptance', () => {
  it('parts a ball of two colours on its equator', async () => {
    const result = await checked(CASES.halves())
    const pieces = piecesOf(result)
    expect(counts(result)).toEqual([2, 1])
    expect(pieces[0].direction[2]).toBeCloseTo(pieces[0].colour === hexOf(1) ? 1 : -1, 9)
    for (const { volume } of pieces) expectNear(volume, 16_755, 0.05)
  })

  it.each([
    [0, 1],
    [3, 12],
  ])('makes pyramids of a cube of six colours (pose %i, scale %i)', async (seed, factor) => {
    // prettier-ignore
    const pose = randomPose(seed, 500)
    const result = await checked(seed ? inPose(CASES.cube(), pose, factor) : CASES.cube())
    const pieces = piecesOf(result)
    expect(counts(result)).toEqual([6, 1])
    for (const { volume } of pieces) expectNear(volume, (40 * factor) ** 3 / 6, 0.15)
    for (const { colour, direction } of pieces.slice(0, -1)) {
      const face = [0, 1, 2, 3, 4, 5].findIndex((i) => hexOf(i) === colour)
      expect((seed ? directionInto(pose, direction) : direction)[face >> 1]).toBeCloseTo(face % 2 ? -1 : 1, 9)
    }
  })

  it('links two spots into a plug through the body, or leaves them apart', async () => {
    const part = CASES.spottedCube()
    const [plug, body, ...more] = piecesOf(await checked(part))
    expect([plug.colour, more]).toEqual([hexOf(1), []])
    expect(degrees(angleBetween(plug.direction, Z))).toBeLessThan(5.7)
    expect(plug.volume).toBeGreaterThan(2011)
    expect(plug.volume).toBeLessThan(8042)
    expect(toSolid(body.mesh).genus()).toBe(1)
    // The judge can fail: the plug does not pass the other way.
    expect(sweptOverlaps(plug.mesh, negate(plug.direction), [body.mesh])[0]).toBeGreaterThan(1000)
    expect(counts(await checked(part, { link: 'never' }))).toEqual([3, 1])
  })

  it('splits the outside of a lined ball, and keeps the lining to the last', async () => {
    const result = await checked(CASES.lined())
    const pieces = piecesOf(result)
    expect(pieces.map(({ colour, stage }) => [colour, stage])).toEqual([[hexOf(0), 1], [hexOf(0), 1], [hexOf(1), null]]) // prettier-ignore
    expectNear(pieces.reduce((sum, { volume }) => sum + volume, 0), 29_322, 0.01) // prettier-ignore
    expectNear(figure(result, 'seamLength'), 2 * Math.PI * 20, 0.01)
    expect(result.curves).toHaveLength(1)
    expect(result.warnings[0].message).toMatch(/visible seam/)
  })

  it('takes a ball of four colours apart in two stages, with no seam', async () => {
    const result = await checked(CASES.linedHalves())
    const pieces = piecesOf(result)
    expect([...counts(result), figure(result, 'seamLength')]).toEqual([4, 2, 0])
    expect(pieces.map(({ stage }) => stage)).toEqual([1, 1, 2, null])
    expect(pieces[0].direction[2] * pieces[1].direction[2]).toBeCloseTo(-1, 9)
    expect(Math.abs(pieces[2].direction[0])).toBeCloseTo(1, 9)
  })
})

describe('harder paintings', () => {
  it('joins twelve spots into one core if asked, at the price of a seam', async () => {
    const result = await checked(CASES.football(), { link: 'always' })
    expect(piecesOf(result).map(({ colour }) => colour)).toEqual([hexOf(0), hexOf(0), hexOf(1)])
    expect(figure(result, 'seamLength')).toBeGreaterThan(0)
  })

  it.each([1, 2])('slides a piece along its own upright walls (pose %i)', async (seed) => {
    expect(counts(await checked(inPose(CASES.saddle(), randomPose(seed, 100))))).toEqual([2, 1])
  })

  it('cuts a ring with two sheets a piece', async () => {
    expect(figure(await checked(CASES.ring()), 'pieces')).toBe(3)
  })

  it('follows jagged borders round a figure', async () => {
    const result = await checked(paintedFigure((await sample('duck.3mf')).mesh, 'patches'))
    expect([figure(result, 'colours'), figure(result, 'seamLength')]).toEqual([4, 0])
  })

  it('makes a shallower inlay with more taper', async () => {
    const volumeWith = async (taper) => piecesOf(await split(CASES.spottedCube(), { link: 'never', taper }))[1].volume
    const cone = (taper) => (Math.PI * 8 ** 3) / 3 / Math.tan((taper * Math.PI) / 180)
    // The taper starts from a sheet that is at most one wall deep.
    const wall = Math.PI * 8 ** 2 * 0.02 * 40 * Math.sqrt(3)
    for (const taper of [30, 60]) {
      const volume = await volumeWith(taper)
      expect(volume).toBeGreaterThan(cone(taper))
      expect(volume).toBeLessThan(cone(taper) + wall)
    }
  })

  it('keeps separate bodies of one colour apart', async () => {
    const pair = painted(Manifold.compose([box([0, 9], [0, 9], [0, 9]), box([12, 20], [0, 9], [0, 9])]), () => 0)
    expect(piecesOf(await checked(pair)).map(({ volume }) => Math.round(volume))).toEqual([648, 729])
  })
})

describe('results and refusals', () => {
  it('returns a part of one colour as it is', async () => {
    const mesh = toMesh(box([0, 10], [0, 10], [0, 10]))
    const result = await split(partOf(mesh))
    expect([result.status, result.steps, result.solids[0].mesh.triangles]).toEqual(['ok', [], mesh.triangles])
    expect(volumeOf(result.solids[0].mesh)).toBeCloseTo(1000, 9)
    expect(result.warnings[0].message).toMatch(/one colour/)
  })

  it('writes a 3MF with an object for each piece, in its colour', async () => {
    const result = await split(CASES.spottedCube(), { link: 'never' })
    const { objects, colours } = await readModel(result.files[0].bytes, result.files[0].name)
    const found = objects.map(({ name, start }) => [name, `#${Buffer.from(colours.subarray(3 * start, 3 * start + 3)).toString('hex')}`]) // prettier-ignore
    expect(found).toEqual([['piece-1', hexOf(1)], ['piece-2', hexOf(1)], ['piece-3', hexOf(0)]]) // prettier-ignore
  })

  it('refuses locked regions rather than call them removable', async () => {
    const result = await split(CASES.lined(), { seams: false })
    expect([result.status, result.steps]).toEqual(['infeasible', undefined])
    expect(result.reason).toMatch(/2 regions lock one another.*Allowing seams/)
  })

  it('refuses more pieces than allowed', async () => {
    expect((await split(CASES.ring(), { maxPieces: 2 })).reason).toMatch(/3 regions, and no split into 2 pieces/)
  })

  it('names a painted triangle that the part lacks', async () => {
    const run = split(CASES.cube(), { paint: [{ colour: '#ff0000', triangles: [12] }] })
    await expect(run).rejects.toThrow(new InputError("Paint lists triangle 12, but the part's are 0 to 11."))
  })
})
