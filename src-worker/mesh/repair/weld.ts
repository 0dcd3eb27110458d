import { vertexCount, type Mesh } from '../mesh'

/** For each triple of `values`, the first that equals it. */
export function firstEqualTriples(values: Float64Array): Uint32Array {
  const count = values.length / 3
  const firsts = new Uint32Array(count)
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 1)) - 1
  const table = new Int32Array(mask + 1).fill(-1)
  const key = new Float64Array(3)
  const bits = new Uint32Array(key.buffer)
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 3; k++) key[k] = values[3 * i + k] + 0 // -0 hashes as 0
    let hash = 0
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ bits[k], 0x9e3779b1)
      hash ^= hash >>> 15
    }
    let slot = hash & mask
    for (let j; (j = table[slot]) >= 0; slot = (slot + 1) & mask) {
      if (values[3 * j] === key[0] && values[3 * j + 1] === key[1] && values[3 * j + 2] === key[2]) break
    }
    if (table[slot] < 0) table[slot] = i
    firsts[i] = table[slot]
  }
  return firsts
}

/** Without unused vertices; triangles keep their order. */
export function compacted<M extends Mesh>(mesh: M): M {
  const renumbered = new Int32Array(vertexCount(mesh)).fill(-1)
  let used = 0
  const triangles = mesh.triangles.map((v) => (renumbered[v] < 0 ? (renumbered[v] = used++) : renumbered[v]))
  const positions = new Float64Array(3 * used)
  renumbered.forEach((to, from) => {
    for (let k = 0; to >= 0 && k < 3; k++) positions[3 * to + k] = mesh.positions[3 * from + k]
  })
  return { ...mesh, positions, triangles }
}

/** Joins vertices with the very same coordinates. */
export function welded<M extends Mesh>(mesh: M): M {
  const firsts = firstEqualTriples(mesh.positions)
  return compacted({ ...mesh, triangles: mesh.triangles.map((v) => firsts[v]) })
}
