// Seeded damage to valid files.
import assert from 'node:assert/strict'
import { InputError } from '../../src-worker/errors'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { twinsOf } from '../../src-worker/mesh/topology'
import { toSolid } from '../../src-worker/solid/manifold'
import { box, cylinder, Manifold, toMesh } from '../shapes/build'
import { bytesOf, fuzzSeeds, iges, open } from './fixtures'

const WORDS = [
  '0',
  '1',
  '2',
  '7',
  '-1',
  '0.5',
  '1e308',
  '1e-320',
  '4294967295',
  '99999999999',
  'nan',
  '',
  '#',
  '(',
  "'",
  '\n',
  '<a>',
]

const WASHER = box([0, 4], [0, 4], [0, 2]).subtract(cylinder(1, [-1, 3], 1, 3).translate([2, 2, 0]))
// OpenCascade is slow on a patch for each triangle.
export const SEEDS = { ...fuzzSeeds(toMesh(WASHER)), iges: [iges(toMesh(Manifold.tetrahedron()))] }

function mutated(bytes, random) {
  const below = (count) => Math.floor(random() * count)
  let text = Buffer.from(bytes).toString('latin1')
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const [at, span] = [below(text.length), below(2 ** below(9))]
    const [head, tail] = [text.slice(0, at), text.slice(at)]
    text = [
      () => head + String.fromCharCode(below(256)) + tail.slice(1),
      () => head + tail.replace(/[\d.]+/, WORDS[below(WORDS.length)]),
      () => head + tail.replace(/\d/, below(10)),
      () => head + tail.replace(/\n.*/, ''),
      () => head + tail.replace(/\n.*/, '$&$&'),
      () => head + tail.slice(span),
      () => head + tail.slice(0, span) + tail,
      () => (below(4) ? text : head),
    ][below(8)]()
  }
  return Buffer.from(text, 'latin1')
}

/** Throws unless the damaged file gives one sentence, or a part that is all that it claims. Returns which. */
export async function fuzzOnce(format, seed) {
  const [file, wrap = (bytes) => bytes] = SEEDS[format]
  try {
    const { part, report } = await open(wrap(mutated(bytesOf(file), seededRandom(seed))))
    assert(part.mesh.positions.every(Number.isFinite) && report.triangles > 0)
    assert.equal(part.watertight, !twinsOf(part.mesh).includes(-1))
    assert(part.watertight ? report.volumeMm3 > 0 : part.defects.length && part.openEdges.length)
    if (part.watertight) toSolid(part.mesh).delete()
    return 'read'
  } catch (error) {
    if (error instanceof InputError && /^.{10,300}\.$/.test(error.message)) return 'refused'
    throw new Error(`${format}, seed ${seed}: ${error.message}`, { cause: error })
  }
}
