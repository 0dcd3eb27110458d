declare module 'occt-import-js' {
  /** Linear RGB, from 0 to 1. */
  type Rgb = [number, number, number]

  export interface OcctMesh {
    name: string
    color?: Rgb
    /** Inclusive ranges of triangles; `last` is below `first` for a face that failed to mesh. */
    brep_faces: { first: number; last: number; color: Rgb | null }[]
    attributes: { position: { array: number[] } }
    index: { array: number[] }
  }

  export interface OcctNode {
    name: string
    meshes: number[]
    children: OcctNode[]
  }

  export interface OcctResult {
    success: boolean
    root: OcctNode
    meshes?: OcctMesh[]
  }

  export interface OcctParameters {
    linearUnit: 'millimeter'
    linearDeflectionType: 'bounding_box_ratio' | 'absolute_value'
    linearDeflection: number
    angularDeflection: number
  }

  export interface Occt {
    ReadStepFile(content: Uint8Array, parameters: OcctParameters): OcctResult
    ReadIgesFile(content: Uint8Array, parameters: OcctParameters): OcctResult
  }

  export default function load(options: { print(line: string): void; printErr(line: string): void }): Promise<Occt>
}
