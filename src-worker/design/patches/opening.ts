// Names the pieces of a cut, and takes them off one by one.
import type { Solid, Step } from '../../result/result'
import type { Cut } from './cutting'

const HALVES = ['cavity', 'core'] as const

/** The part comes first, then the cut's pieces in their order, then its reliefs. */
export function openingOf({ molded, pieces, reliefs }: Cut): { solids: Solid[]; steps: Step[] } {
  let count = 0
  const named = pieces.map(({ label, isIsland, mesh }): Solid => {
    const half = isIsland ? undefined : HALVES.at(label)
    return { name: half ?? `piece-${++count}`, role: half ?? 'piece', mesh }
  })
  const voids = reliefs.map((mesh, i): Solid => ({ name: `relief-${i + 1}`, role: 'void', mesh }))
  return {
    solids: [{ name: 'part', role: 'part', mesh: molded }, ...named, ...voids],
    steps: named.map(({ name }, i) => ({ move: [name], direction: pieces[i].direction })),
  }
}
