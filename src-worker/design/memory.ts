// Keeps the early stages of the last part's molds, so that another block or preset does not plan again.
import { createHash } from 'node:crypto'
import type { Part } from '../mesh/part'

/** Gives what `find` gave for the same key before. The key holds all that the answer depends on but the part. */
export type Recall = <T>(key: unknown[], find: () => T) => T

let memory = { digest: '', known: new Map<string, unknown>() }
const MOST_REMEMBERED = 24

/** A part arrives as a new copy with each job, so it is known by its bytes. */
export function recallerFor({ mesh, faceIds }: Part): Recall {
  const hash = createHash('sha1').update(mesh.positions).update(mesh.triangles)
  const digest = hash.update(faceIds ?? '').digest('hex')
  if (memory.digest !== digest || memory.known.size > MOST_REMEMBERED) memory = { digest, known: new Map() }
  const { known } = memory
  return <T>(key: unknown[], find: () => T): T => {
    const name = JSON.stringify(key)
    if (!known.has(name)) known.set(name, find())
    return known.get(name) as T
  }
}

/** Forgets all plans, so that the next mold starts from nothing. */
export function forgetPlans(): void {
  memory = { digest: '', known: new Map() }
}
