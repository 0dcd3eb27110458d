// Maximum flow by two search trees that are repaired, not regrown, after each augmentation (Boykov and Kolmogorov, 2004).

/** Values of `parent` that are not arcs. */
const FREE = -1
const TERMINAL = -2
const ORPHAN = -3

function grown<Kind extends Int32Array | Float64Array>(array: Kind, make: (length: number) => Kind): Kind {
  const larger = make(2 * array.length)
  larger.set(array)
  return larger
}

/** Add capacities, `solve` once, then ask `onSinkSide`. `reset` reuses the memory for the next graph. */
export class FlowGraph {
  private nodes = 0
  private arcs = 0
  private flow = 0
  // Arcs come in pairs: `arc ^ 1` runs the other way.
  private head = new Int32Array(64)
  private next = new Int32Array(64)
  private room = new Float64Array(64)
  private first: Int32Array
  /** Capacity left from the source if positive, to the sink if negative. */
  private excess: Float64Array
  /** The arc from each node to its parent in a search tree. */
  private parent: Int32Array
  private inSinkTree: Uint8Array
  /** `depth` below the terminal was true at augmentation number `stamp`. */
  private stamp: Int32Array
  private depth: Int32Array
  private queue: Int32Array
  private queued: Uint8Array
  private queueFrom = 0
  private queueLength = 0
  private orphans: number[] = []

  constructor(mostNodes: number) {
    this.first = new Int32Array(mostNodes)
    this.excess = new Float64Array(mostNodes)
    this.parent = new Int32Array(mostNodes)
    this.inSinkTree = new Uint8Array(mostNodes)
    this.stamp = new Int32Array(mostNodes)
    this.depth = new Int32Array(mostNodes)
    this.queue = new Int32Array(mostNodes)
    this.queued = new Uint8Array(mostNodes)
    this.reset(mostNodes)
  }

  reset(nodes: number): void {
    if (nodes > this.first.length) throw new Error('The flow graph was made for fewer nodes.')
    this.nodes = nodes
    this.arcs = this.flow = 0
    this.first.fill(-1, 0, nodes)
    this.excess.fill(0, 0, nodes)
  }

  /** `fromSource` is paid if the node ends on the sink's side, `toSink` otherwise. Either may be negative. */
  addTerminals(node: number, fromSource: number, toSink: number): void {
    const old = this.excess[node]
    const source = fromSource + Math.max(old, 0)
    const sink = toSink + Math.max(-old, 0)
    this.flow += Math.min(source, sink)
    this.excess[node] = source - sink
  }

  /** `forward` is paid if `from` ends on the source's side and `to` on the sink's. Both are finite and not negative. */
  addArcs(from: number, to: number, forward: number, backward: number): void {
    if (this.arcs === this.head.length) {
      this.head = grown(this.head, (length) => new Int32Array(length))
      this.next = grown(this.next, (length) => new Int32Array(length))
      this.room = grown(this.room, (length) => new Float64Array(length))
    }
    this.addArc(from, to, forward)
    this.addArc(to, from, backward)
  }

  /** The maximum flow, which is the cost of the cheapest cut. */
  solve(): number {
    const { excess, parent, inSinkTree, queue, queued } = this
    this.queueFrom = this.queueLength = 0
    queued.fill(0, 0, this.nodes)
    for (let node = 0; node < this.nodes; node++) {
      parent[node] = excess[node] === 0 ? FREE : TERMINAL
      inSinkTree[node] = excess[node] < 0 ? 1 : 0
      this.stamp[node] = 0
      this.depth[node] = 1
      if (excess[node] !== 0) this.activate(node)
    }
    for (let time = 0; this.queueLength > 0;) {
      const node = queue[this.queueFrom]
      const bridge = parent[node] === FREE ? -1 : this.grow(node)
      if (bridge < 0) {
        queued[node] = 0
        this.queueFrom = (this.queueFrom + 1) % this.nodes
        this.queueLength--
        continue
      }
      this.augment(bridge)
      time++
      for (let at = 0; at < this.orphans.length; at++) this.adopt(this.orphans[at], time)
      this.orphans.length = 0
    }
    return this.flow
  }

  /** Of the cheapest cuts, the one with the fewest nodes on the sink's side. */
  onSinkSide(node: number): boolean {
    return this.parent[node] !== FREE && this.inSinkTree[node] === 1
  }

  private addArc(from: number, to: number, capacity: number): void {
    const arc = this.arcs++
    this.head[arc] = to
    this.room[arc] = capacity
    this.next[arc] = this.first[from]
    this.first[from] = arc
  }

  private activate(node: number): void {
    if (this.queued[node]) return
    this.queued[node] = 1
    this.queue[(this.queueFrom + this.queueLength++) % this.nodes] = node
  }

  /** Takes free neighbours into the node's tree. Returns an arc from the source's tree to the sink's, or -1. */
  private grow(node: number): number {
    const { head, next, room, parent, inSinkTree, stamp, depth } = this
    const tree = inSinkTree[node]
    for (let arc = this.first[node]; arc >= 0; arc = next[arc]) {
      if (room[arc ^ tree] <= 0) continue
      const other = head[arc]
      const isFree = parent[other] === FREE
      if (!isFree && inSinkTree[other] !== tree) return arc ^ tree
      if (!isFree && (stamp[other] > stamp[node] || depth[other] <= depth[node])) continue
      inSinkTree[other] = tree
      parent[other] = arc ^ 1
      stamp[other] = stamp[node]
      depth[other] = depth[node] + 1
      if (isFree) this.activate(other)
    }
    return -1
  }

  private augment(bridge: number): void {
    const { head, room, parent, excess } = this
    let amount = room[bridge]
    for (let tree = 0; tree < 2; tree++) {
      let node = head[bridge ^ tree ^ 1]
      for (; parent[node] !== TERMINAL; node = head[parent[node]])
        amount = Math.min(amount, room[parent[node] ^ tree ^ 1])
      amount = Math.min(amount, Math.abs(excess[node]))
    }
    room[bridge] -= amount
    room[bridge ^ 1] += amount
    for (let tree = 0; tree < 2; tree++) {
      let node = head[bridge ^ tree ^ 1]
      while (parent[node] !== TERMINAL) {
        const arc = parent[node] ^ tree ^ 1
        const above = head[parent[node]]
        room[arc] -= amount
        room[arc ^ 1] += amount
        if (room[arc] <= 0) this.orphan(node)
        node = above
      }
      excess[node] += tree ? amount : -amount
      if (excess[node] === 0) this.orphan(node)
    }
    this.flow += amount
  }

  private orphan(node: number): void {
    this.parent[node] = ORPHAN
    this.orphans.push(node)
  }

  /** Finds the orphan the parent nearest to its terminal, or frees it and orphans its children. */
  private adopt(node: number, time: number): void {
    const { head, next, room, parent, inSinkTree } = this
    const tree = inSinkTree[node]
    let best = FREE
    let least = Infinity
    for (let arc = this.first[node]; arc >= 0; arc = next[arc]) {
      const other = head[arc]
      if (room[arc ^ tree ^ 1] <= 0 || parent[other] === FREE || inSinkTree[other] !== tree) continue
      const depth = this.depthOf(other, time)
      if (depth < least) {
        best = arc
        least = depth
      }
    }
    parent[node] = best
    if (best !== FREE) {
      this.stamp[node] = time
      this.depth[node] = least + 1
      return
    }
    for (let arc = this.first[node]; arc >= 0; arc = next[arc]) {
      const other = head[arc]
      if (parent[other] === FREE || inSinkTree[other] !== tree) continue
      if (room[arc ^ tree ^ 1] > 0) this.activate(other)
      if (parent[other] >= 0 && head[parent[other]] === node) this.orphan(other)
    }
  }

  /** Infinite if the path upward ends at an orphan. Remembers the depths on the way. */
  private depthOf(start: number, time: number): number {
    const { head, parent, stamp, depth } = this
    let steps = 0
    let node = start
    for (; stamp[node] !== time; node = head[parent[node]], steps++) {
      if (parent[node] === ORPHAN) return Infinity
      if (parent[node] !== TERMINAL) continue
      stamp[node] = time
      depth[node] = 1
      break
    }
    const total = steps + depth[node]
    for (let at = start, left = total; stamp[at] !== time; at = head[parent[at]]) {
      stamp[at] = time
      depth[at] = left--
    }
    return total
  }
}
