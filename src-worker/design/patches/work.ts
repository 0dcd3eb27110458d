// The search's work is counted, not timed, so that its outcome is the same on every machine. The unit is one triangle
// of the part, cut for one piece. A processor does some 50,000 a second.
import { triangleCount, type Mesh } from '../../mesh/mesh'

/** What a piece costs whatever the part: planning its joint on the lattice of the air. */
const PER_PIECE = 40_000
/** As multiples of the work of cutting one piece. The last two are per piece. */
const SHARES = { survey: 4, selection: 1, layout: 0.25, build: 1 }
/** A build whose pieces fall apart has ragged joints, which take longer to cut: at least this much for each body. */
const PER_BODY = 0.55

/** The most work in all, to find a mold and to find one of fewer pieces; and the most for one round of layouts. */
const MOST = { find: 2.4e6, improve: 1.6e6, choose: 0.6e6 }
/** A part of more triangles gets more work in proportion, or it would never get a second build. */
const LARGE_PART = 100_000

type Stage = keyof typeof SHARES

export class Work {
  done = 0
  /** How much more than usual the last build took. The next is expected to do the same. */
  private raggedness = 1
  private readonly triangles: number

  constructor(part: Mesh) {
    this.triangles = triangleCount(part)
  }

  expected(stage: Stage, pieces = 1): number {
    return SHARES[stage] * pieces * (this.triangles + PER_PIECE) * (stage === 'build' ? this.raggedness : 1)
  }

  spend(stage: Stage, pieces = 1): void {
    this.done += this.expected(stage, pieces)
  }

  spendOnBuild(pieces: number, bodies: number): void {
    this.raggedness = Math.max(1, (PER_BODY * bodies) / pieces)
    this.spend('build', pieces)
  }

  most(aim: keyof typeof MOST): number {
    return MOST[aim] * Math.max(1, this.triangles / LARGE_PART)
  }
}
