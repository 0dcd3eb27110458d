// Local search for a cheaper set cover. Elements that stay uncovered gain weight, which drives it out of local optima.

/** `options[e]` lists the sets that cover element e. Returns the cheapest cover met in `steps` swaps from `start`. */
export function improvedCover(options: number[][], costs: Float64Array, start: number[], steps: number): number[] {
  const members = Array.from(costs, (): number[] => [])
  options.forEach((sets, e) => sets.forEach((s) => members[s].push(e)))
  const weights = new Float64Array(options.length).fill(1)
  const times = new Int32Array(options.length)
  const changedAt = new Int32Array(costs.length)
  const chosen = new Set<number>()
  const costOf = (sets: Iterable<number>): number => [...sets].reduce((sum, s) => sum + costs[s], 0)
  function toggle(s: number, step: number): void {
    const change = chosen.delete(s) ? -1 : (chosen.add(s), 1)
    for (const e of members[s]) times[e] += change
    changedAt[s] = step
  }
  /** Per unit of cost, the weight of the set's elements that are covered exactly `count` times. */
  function worth(s: number, count: number): number {
    let sum = 0
    for (const e of members[s]) if (times[e] === count) sum += weights[e]
    return sum / (costs[s] + 1e-12)
  }
  function best(sets: number[], rate: (s: number) => number): number {
    const rates = sets.map(rate)
    return sets[rates.indexOf(Math.max(...rates))]
  }

  let cheapest = start
  for (const s of start) toggle(s, -9)
  for (let step = 3; step < steps; step++) {
    let open = [...times.keys()].filter((e) => times[e] === 0)
    if (open.length) {
      const sets = options[open[step % open.length]]
      const rested = sets.filter((s) => changedAt[s] < step - 2)
      toggle(
        best(rested.length ? rested : sets, (s) => worth(s, 0)),
        step,
      )
    }
    while (chosen.size && costOf(chosen) >= costOf(cheapest) - 1e-9) {
      toggle(
        best([...chosen], (s) => (changedAt[s] === step ? -Number.MAX_VALUE : -worth(s, 1))),
        step,
      )
    }
    open = [...times.keys()].filter((e) => times[e] === 0)
    if (open.length === 0) cheapest = [...chosen]
    for (const e of open) weights[e]++
  }
  return cheapest
}
