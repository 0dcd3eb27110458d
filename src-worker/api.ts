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
export type { Part } from './mesh/part'
export * from './project/project'
export * from './project/subject'
export { InputError } from './errors'
export { isPiece } from './result/result'
export type { Engine } from './jobs/engine'
export { remoteEngine, type Link } from './jobs/remote'
export { decodeMessage, encodeMessage } from './jobs/wire'
