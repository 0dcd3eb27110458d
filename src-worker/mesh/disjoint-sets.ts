/** Union-find over 0 … count − 1. */
export class DisjointSets {
  private readonly parent: Int32Array

  constructor(count: number) {
    this.parent = new Int32Array(count)
    for (let i = 0; i < count; i++) this.parent[i] = i
  }

  find(item: number): number {
    const { parent } = this
    while (parent[item] !== item) item = parent[item] = parent[parent[item]]
    return item
  }

  join(a: number, b: number): void {
    this.parent[this.find(a)] = this.find(b)
  }

  /** The members of each set, ascending. */
  groups(): number[][] {
    const groups = new Map<number, number[]>()
    for (let item = 0; item < this.parent.length; item++) {
      const root = this.find(item)
      const group = groups.get(root)
      if (group) group.push(item)
      else groups.set(root, [item])
    }
    return [...groups.values()]
  }
}
