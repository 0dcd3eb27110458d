// Seeded damage to valid files.
import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { unzipSync, zipSync } from 'fflate'
import { InputError } from '../../src-worker/errors'
import { decodeText } from '../../src-worker/formats/read/text'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { twinsOf } from '../../src-worker/mesh/topology'
import { DEFAULT_LIBRARY } from '../../src-worker/methods/mill/rough/library/default'
import { readLibrary } from '../../src-worker/methods/mill/rough/library/read'
import { openProject, packProject } from '../../src-worker/project/project-file'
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
const PROJECT = unzipSync(readFileSync(new URL('../project/format-1.moldwright', import.meta.url)))

/** With a checksum that fits, so that the damage gets past it. */
function projectOf(index) {
  const digest = bytesOf(createHash('sha256').update(index).digest('hex'))
  return zipSync({ ...PROJECT, 'project.json': index, 'project.sha256': digest }, { level: 0 })
}

async function readPart(bytes) {
  const { part, report } = await open(bytes)
  assert(part.mesh.positions.every(Number.isFinite) && report.triangles > 0)
  assert.equal(part.watertight, !twinsOf(part.mesh).includes(-1))
  assert(part.watertight ? report.volumeMm3 > 0 : part.defects.length && part.openEdges.length)
  if (part.watertight) toSolid(part.mesh).delete()
}

function readTools(bytes) {
  const { cutters } = readLibrary(decodeText(bytes))
  assert(cutters.length > 0 && cutters.every(({ diameter }) => diameter > 0 && Number.isFinite(diameter)))
}

function readProject(bytes) {
  const project = openProject(bytes, 'damaged')
  assert.equal(openProject(packProject(project), 'saved').studies.length, project.studies.length)
}

/** These take many times as long as the others: OpenCascade reads two, and a project is large. */
export const SLOW = ['step', 'iges', 'projectJson']

/** Each is a file, how to wrap it once damaged, and how to read and judge it. */
export const SEEDS = {
  ...fuzzSeeds(toMesh(WASHER)),
  // OpenCascade is slow on a patch for each triangle.
  iges: [iges(toMesh(Manifold.tetrahedron()))],
  toolTable: [DEFAULT_LIBRARY, undefined, readTools],
  projectJson: [PROJECT['project.json'], projectOf, readProject],
}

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

/** Throws unless the damaged file gives one sentence, or something that is all that it claims. Returns which. */
export async function fuzzOnce(format, seed) {
  const [file, wrap = (bytes) => bytes, read = readPart] = SEEDS[format]
  try {
    await read(wrap(mutated(bytesOf(file), seededRandom(seed))))
    return 'read'
  } catch (error) {
    if (error instanceof InputError && /^.{10,300}[.?]$/.test(error.message)) return 'refused'
    throw new Error(`${format}, seed ${seed}: ${error.message}`, { cause: error })
  }
}
