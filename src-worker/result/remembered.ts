// Answers that last as long as what they are about. Meshes are immutable, so their identity stands for their shape.

interface Node {
  next: WeakMap<object, Node>
  /** The one that was used last comes last. */
  answers: Map<string, unknown>
}

/** For one list of subjects. Further answers displace those that were used longest ago. */
const MOST_ANSWERS = 8

const emptyNode = (): Node => ({ next: new WeakMap(), answers: new Map() })
const root = emptyNode()

/** JSON writes NaN and both infinities alike. */
const exactly = (_key: string, value: unknown): unknown => (typeof value === 'number' ? `#${value}` : value)

/**
 * What `find` gives, which runs once for these very subjects and equal `values`. The values must name the question, and
 * hold all else that its answer depends on. An answer is shared, so nobody may change it, and it is forgotten with any
 * one of its subjects.
 */
export function kept<Answer>(subjects: object[], values: unknown[], find: () => Answer): Answer {
  let node = root
  for (const subject of subjects) {
    const next = node.next.get(subject) ?? emptyNode()
    node.next.set(subject, next)
    node = next
  }
  const { answers } = node
  const key = JSON.stringify(values, exactly)
  const answer = answers.has(key) ? (answers.get(key) as Answer) : find()
  answers.delete(key)
  answers.set(key, answer)
  if (answers.size > MOST_ANSWERS) answers.delete([...answers.keys()][0])
  return answer
}

/** The same for the verifier, which hands out copies, so that no caller can alter a verdict. */
export const remembered = <Answer>(subjects: object[], values: unknown[], judge: () => Answer): Answer =>
  structuredClone(kept(subjects, values, judge))
