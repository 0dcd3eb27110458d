// Chooses the clusters when the user has not counted them.
import type { Job } from '../../../job'
import type { Stance } from '../../../fabrication/multi-axis/stance'
import type { Clusterer, Clustering } from './clusters'
import { partitioned, type Partition, type PartitionSettings } from './partition'

export interface Candidate {
  clustering: Clustering
  partition: Partition
}

export type CutSettings = Omit<PartitionSettings, 'seamCost'>

/** In mm² of overhang for a mm² of base section: at the first only limbs pay, at the second bulges too. */
const [LIMB_SEAM, BULGE_SEAM] = [0.8, 0.08]
/** Each round takes the best of its cluster counts, and the next goes on with the trunk that is left. */
const ROUNDS = [
  { counts: [3, 5, 8], seamCost: LIMB_SEAM },
  { counts: [14], seamCost: LIMB_SEAM },
  { counts: [3, 6], seamCost: BULGE_SEAM, mayStraddle: true },
  { counts: [9], seamCost: BULGE_SEAM, mayStraddle: true },
]

/** Every joint of so many clusters at which a base plane is found. */
export function cutInto(count: number, clusterer: Clusterer, stance: Stance, settings: CutSettings): Candidate {
  const clustering = clusterer.clustered(count, settings.seed)
  const uncut = { trunk: stance.mesh, branches: [], failedJoints: [] }
  return {
    clustering,
    partition: partitioned(uncut, clustering.clusters, stance, { ...settings, seamCost: LIMB_SEAM }),
  }
}

/** What each round ended with, the last first, down to the uncut part. Each cut saves `leastGain` mm² of overhang. */
export function searched(
  clusterer: Clusterer,
  stance: Stance,
  settings: CutSettings,
  leastGain: number,
  job: Job,
): Candidate[] {
  const worthOf = ({ partition }: Candidate): number =>
    partition.branches.reduce((sum, { gain }) => sum + gain - leastGain, 0)
  const candidates = [cutInto(1, clusterer, stance, settings)]
  ROUNDS.forEach(({ counts, ...rules }, round) => {
    const [start] = candidates
    let best = start
    counts.forEach((count, i) => {
      job.progress('Placing base planes', (round + i / counts.length) / ROUNDS.length)
      const clustering = clusterer.clustered(count, settings.seed)
      const partition = partitioned(start.partition, clustering.clusters, stance, { ...settings, ...rules, leastGain })
      if (worthOf({ clustering, partition }) > worthOf(best)) best = { clustering, partition }
    })
    if (best === start) return
    // The clusters on show are those that gave the first cuts.
    candidates.unshift(start.partition.branches.length ? { ...best, clustering: start.clustering } : best)
  })
  return candidates
}
