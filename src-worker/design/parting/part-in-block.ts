import type { Setup } from '../setup'

/** All that a parting needs to know. The pull is +z. */
export type PartInBlock = Pick<Setup, 'part' | 'grid' | 'bounds' | 'tolerance' | 'block' | 'wall'>
