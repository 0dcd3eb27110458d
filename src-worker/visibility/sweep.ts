// Estimates of the undercut area for many directions, by the SIMD kernel. They rank; only exact geometry decides.
import { frameAlong } from '../geometry/frame'
import type { Vec3 } from '../geometry/vec3'
import type { Job, Task } from '../job'
import type { SweepScene } from './sweep-scene'
import { SWEEP_WASM } from './sweep-wasm.generated'

/** Bits of `blockedSides`: the probe has material along the direction, against it, or both. */
export const ABOVE = 1
export const BELOW = 2
export const TRAPPED = ABOVE | BELOW

type Address = 'vertices' | 'corners' | 'normals' | 'probes' | 'weights' | 'blocked'

type Kernel = Record<Address, { value: number }> & {
  memory: WebAssembly.Memory
  reserve(vertices: number, triangles: number, probes: number, rows: number, columns: number): void
  sweep(...frame: number[]): number
  gather(): void
}

const bytes = Uint8Array.from(atob(SWEEP_WASM), (character) => character.charCodeAt(0))
const kernel = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Kernel

/** The kernel holds one scene per thread. */
let loaded: WeakRef<SweepScene> | undefined

function load(scene: SweepScene): void {
  if (loaded?.deref() === scene) return
  loaded = undefined
  const probeCount = scene.weights.length
  // A run of columns costs one look-up however long it is, so columns are fine and rows are coarse.
  const rows = Math.ceil(0.6 * Math.sqrt(probeCount)) + 1
  const columns = Math.ceil((3 * probeCount) / rows) + 1
  kernel.reserve(scene.vertices.length / 3, scene.corners.length / 3, probeCount, rows, columns)
  const floats = (name: Address): Float32Array => new Float32Array(kernel.memory.buffer, kernel[name].value >>> 0)
  floats('vertices').set(scene.vertices)
  floats('weights').set(scene.weights)
  new Uint32Array(kernel.memory.buffer, kernel.corners.value >>> 0).set(scene.corners)
  writePlanes(scene.normals, floats('normals'))
  writePlanes(scene.probes, floats('probes'))
  loaded = new WeakRef(scene)
}

/** xyz triples as all x, all y and all z, each padded with zeros to whole vectors. */
function writePlanes(triples: Float32Array, planes: Float32Array): void {
  const count = triples.length / 3
  const stride = (count + 3) & ~3
  planes.fill(0, 0, 3 * stride)
  for (let i = 0; i < count; i++) for (let k = 0; k < 3; k++) planes[k * stride + i] = triples[3 * i + k]
}

/** The area, in mm², of the probes that are trapped along `direction`. Its sign makes no difference. */
export function trappedArea(scene: SweepScene, direction: Vec3): number {
  load(scene)
  const { x, y, z } = frameAlong(direction)
  return kernel.sweep(x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2])
}

/** ABOVE and BELOW for each probe. */
export function blockedSides(scene: SweepScene, direction: Vec3): Uint8Array {
  trappedArea(scene, direction)
  kernel.gather()
  return new Uint8Array(kernel.memory.buffer, kernel.blocked.value >>> 0, scene.weights.length).slice()
}

export const sweepTask: Task<{ scene: SweepScene; directions: Vec3[] }, number[]> = {
  name: 'sweep',
  run: ({ scene, directions }) => directions.map((direction) => trappedArea(scene, direction)),
}

/** Triangles × directions below which handing work to other threads costs more than it saves. */
const LEAST_SHARED_WORK = 1e6

/** `trappedArea` for each direction, on all of the job's threads. */
export async function sweep(scene: SweepScene, directions: Vec3[], job: Job): Promise<number[]> {
  const work = (scene.corners.length / 3 + scene.weights.length) * directions.length
  const shares = Math.min(job.threads, directions.length)
  if (shares < 2 || work < LEAST_SHARED_WORK) return sweepTask.run({ scene, directions })
  // Dealt out in turn, as neighbouring directions cost about the same.
  const inputs = Array.from({ length: shares }, (_, share) => ({
    scene,
    directions: directions.filter((_, i) => i % shares === share),
  }))
  const areas = await job.map(sweepTask, inputs)
  return directions.map((_, i) => areas[i % shares][Math.floor(i / shares)])
}
