// Runs the sweep inside the product's own pool, and times it there.
import { hemisphereSamples } from '../../src-worker/geometry/sphere'
import type { Job } from '../../src-worker/job'
import { serveThread } from '../../src-worker/jobs/serve-thread'
import type { Mesh } from '../../src-worker/mesh/mesh'
import { sweep, sweepTask } from '../../src-worker/visibility/sweep'
import { sweepSceneOf } from '../../src-worker/visibility/sweep-scene'

/** The baseline's work: set-up, then one probe per triangle for every direction. */
async function timedSweep({ mesh, directions }: { mesh: Mesh; directions: number }, job: Job) {
  const start = performance.now()
  const extent = mesh.positions.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  const areas = await sweep(sweepSceneOf(mesh, 1e-5 * extent), hemisphereSamples(directions), job)
  return { ms: performance.now() - start, areas }
}

serveThread({ timedSweep }, [sweepTask])
