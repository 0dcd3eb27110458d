// Desktop OpenCascade, an older release than the one in the product, reads the exact solids.
import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { volumeOf } from '../../src-worker/mesh/measure'
import { exactMold } from '../exact/molds'
import { CAD_PARTS, stepOf } from '../shapes/cad'
import { occtSolids } from './tools'

/** Real parts join the built ones where a corpus lies beside the project. Three of the five have side actions. */
const REAL_PARTS = [
  'parts/clevis.step',
  'parts/hose-barb-cap.step',
  'molded/pedal-enclosure-top.step',
  'parts/enclosure-bottom.step',
  'molded/speaker-back-plate.step',
]
  .map((file) => [file, new URL(`../../../shared/corpus/${file}`, import.meta.url)])
  .filter(([, url]) => existsSync(url))

const PARTS = [
  ...Object.entries(CAD_PARTS).map(([name, build]) => [name, () => stepOf(build())]),
  ...REAL_PARTS.map(([name, url]) => [name, () => readFileSync(url)]),
]

const total = (solids, key) => solids.reduce((sum, solid) => sum + solid[key], 0)

describe.each([
  ['with 2% shrinkage', { shrinkage: 2 }],
  ['with the injection preset', { preset: 'injection' }],
])('%s', (_, choices) => {
  test.each(PARTS)('%s', async (_, bytesOf) => {
    const source = bytesOf()
    const { bytes, report, result } = await exactMold(source, choices)
    expect(report.solids.filter(({ isExact }) => !isExact)).toEqual([])
    const [own, [part, ...pieces]] = [occtSolids(source), occtSolids(bytes)]
    const meshes = result.solids.filter(({ role }) => role !== 'void').map(({ mesh }) => mesh)
    expect([part, ...pieces].map(({ valid }) => valid)).toEqual(meshes.map(() => true))

    // None of these parts has a flaw to fill, so the part is the source's own, scaled.
    expect(part.volume / total(own, 'volume') / result.frame.scale ** 3).toBeCloseTo(1, 4)
    pieces.forEach(({ volume }, i) => expect(Math.abs(volume / volumeOf(meshes[i + 1]) - 1)).toBeLessThan(0.005))
    const voids = result.solids.filter(({ role }) => role === 'void').reduce((sum, { mesh }) => sum + volumeOf(mesh), 0)
    expect((part.volume + total(pieces, 'volume') + voids) / volumeOf(result.whole)).toBeCloseTo(1, 3)
    expect(total(pieces, 'curved')).toBeGreaterThanOrEqual(0.8 * total(own, 'curved'))
    expect(total(pieces, 'faces')).toBeLessThanOrEqual(3 * total(own, 'faces') + 100 * pieces.length)
  })
})
