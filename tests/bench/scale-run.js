// One work on one size, in a process of its own so that its peak memory is its own: scale-run WORK TRIANGLES
import { importPart } from '../../src-worker/formats/import'
import { writeStl } from '../../src-worker/formats/stl'
import { inlineJob } from '../../src-worker/job'
import { analyse } from '../../src-worker/methods/study/analyse/method'
import { mold } from '../../src-worker/methods/mold/method'
import { ring } from './ring'

function objOf({ positions: p, triangles: t }) {
  const lines = []
  for (let i = 0; i < p.length; i += 3) lines.push(`v ${p[i].toFixed(6)} ${p[i + 1].toFixed(6)} ${p[i + 2].toFixed(6)}`)
  for (let i = 0; i < t.length; i += 3) lines.push(`f ${t[i] + 1} ${t[i + 1] + 1} ${t[i + 2] + 1}`)
  return new TextEncoder().encode(lines.join('\n'))
}

const opening = (bytes, name) => async () => ((await importPart(bytes, name)).part.watertight ? 'closed' : 'OPEN')
const molding = (part) => async () => {
  const { status, details } = await mold.run(part, mold.schema.parse({ kind: 'slides' }), inlineJob)
  return status === 'ok' ? `${details.kind}, ${details.parting}` : 'REFUSED'
}

/** Each makes its input, and returns what is timed. */
const WORKS = {
  stl: (count) => opening(writeStl(ring(count).mesh), 'ring.stl'),
  obj: (count) => opening(objOf(ring(count).mesh), 'ring.obj'),
  analyse(count) {
    const part = ring(count, { lobes: 3 })
    return async () => (await analyse.run(part, { draft: 1 }, inlineJob)).status
  },
  flat: (count) => molding(ring(count)),
  wavy: (count) => molding(ring(count, { waves: 3 })),
  pocket: (count) => molding(ring(count, { pocket: 6 })),
}

const [name, count] = process.argv.slice(2)
// Compiling would flatter the smaller size.
await WORKS[name](1e4)()
const work = WORKS[name](Number(count))
const before = process.cpuUsage()
const outcome = await work()
const { user, system } = process.cpuUsage(before)
console.log(JSON.stringify({ outcome, seconds: (user + system) / 1e6, bytes: 1024 * process.resourceUsage().maxRSS }))
