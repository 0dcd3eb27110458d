// The verifier's memory of its own answers. Meshes are immutable, so their identity stands for their shape.
import type { Mesh } from '../mesh/mesh'

interface Node {
  next: WeakMap<Mesh, Node>
  answers: Map<string, unknown>
}

const emptyNode = (): Node => ({ next: new WeakMap(), answers: new Map() })
const root = emptyNode()

/** JSON writes NaN and both infinities alike. */
const exactly = (_key: string, value: unknown): unknown => (typeof value === 'number' ? `#${value}` : value)

/**
 * A copy of what `judge` gives, which runs once for these very meshes and equal `values`. The values must name the
 * question, and hold all else that its answer depends on. An answer is forgotten with any one of its meshes.
 */
export function remembered<Answer>(meshes: Mesh[], values: unknown[], judge: () => Answer): Answer {
  let node = root
  for (const mesh of meshes) {
    const next = node.next.get(mesh) ?? emptyNode()
    node.next.set(mesh, next)
    node = next
  }
  const key = JSON.stringify(values, exactly)
  if (!node.answers.has(key)) node.answers.set(key, judge())
  return structuredClone(node.answers.get(key)) as Answer
}
