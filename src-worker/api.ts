// The contract between the engine and its clients. It carries bytes and typed arrays, never paths.
import type { operations } from './jobs/operations'

export type OperationName = keyof typeof operations
export type InputOf<Name extends OperationName> = Parameters<(typeof operations)[Name]>[0]
export type OutputOf<Name extends OperationName> = Awaited<ReturnType<(typeof operations)[Name]>>

export type Catalogue = OutputOf<'catalogue'>
export type MethodInfo = Catalogue['methods'][number]

export interface NamedFile {
  name: string
  bytes: Uint8Array
}

export type * from './result/result'
export { partOf, type Part } from './mesh/part'
export * from './project/project'
export * from './project/subject'
export { checkFileSize } from './project/file-size'
export { cancelledError, InputError } from './errors'
export { isPiece } from './result/result'
export type { Engine } from './jobs/engine'
export { remoteEngine, type Link } from './jobs/remote'
export { decodeMessage, encodeMessage } from './jobs/wire'

// What a viewer needs to show results: plain geometry, with no kernel behind it.
export * from './geometry/box'
export * from './geometry/frame'
export * from './geometry/scalar'
export * from './geometry/vec3'
export { areaOf, facetsOf } from './mesh/measure'
export { cornersOf, flippedMesh, joinedMeshes, subMesh, toleranceOf, triangleCount, type Mesh } from './mesh/mesh'
export { welded } from './mesh/repair/weld'
export { nextHalfEdge, triangleOfHalfEdge, twinsOf } from './mesh/topology'
export { DisjointSets } from './mesh/disjoint-sets'
export { decodeText, parameterText } from './formats/read/text'
export { GROUPS } from './result/method'
export { groupedBy, lineOf, treatmentText, undercutLines } from './result/undercut-list'
export { orFaceted, stepReportOf, stepWarnings, wantsExactStep, withStepReport } from './result/exact-step'
export { stepGroups } from './result/steps'
export { verdictOf } from './result/verdict'
export { PALETTE } from './result/palette'
export { channelsOf, withColours } from './formats/write/colours'
