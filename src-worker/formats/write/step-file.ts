// The syntax of ISO 10303-21: numbered entities, reals, strings.
import type { Vec3 } from '../../geometry/vec3'
import { concatenated } from '../bytes'
import { utf8 } from './text'

/** A real always has a point, and an upper-case exponent. */
export const real = (x: number): string =>
  String(Number(x.toPrecision(13)))
    .replace(/^(-?\d+)(?=e|$)/, '$1.')
    .toUpperCase()

/** Anything beyond printable ASCII is written as UTF-16 code units. */
export function string(text: string): string {
  const hex = (unit: string): string => unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')
  const plain = text.replace(/\p{Cc}/gu, ' ').replace(/['\\]/g, '$&$&')
  return `'${plain.replace(/[^ -~]+/g, (run) => `\\X2\\${run.split('').map(hex).join('')}\\X0\\`)}'`
}

/** Broken into lines, as some readers limit their length. */
export const list = (items: string[]): string =>
  `(${items.map((item, i) => (i % 10 === 9 ? `\n${item}` : item)).join(',')})`

const LINES_PER_CHUNK = 10_000

export class StepFile {
  // Kept as bytes, since a large mold is more text than one string can hold.
  private readonly chunks: Uint8Array[] = []
  private lines: string[]
  private count = 0

  constructor(title: string) {
    this.lines = [
      'ISO-10303-21;',
      'HEADER;',
      "FILE_DESCRIPTION(('Solids'),'2;1');",
      `FILE_NAME(${string(title)},'',(''),(''),'Moldwright','Moldwright','');`,
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));",
      'ENDSEC;',
      'DATA;',
    ]
  }

  /** Returns the reference to the new entity. */
  add(entity: string): string {
    if (this.lines.push(`#${++this.count}=${entity};`) > LINES_PER_CHUNK) this.flush()
    return `#${this.count}`
  }

  point(p: Vec3): string {
    return this.add(`CARTESIAN_POINT('',(${p.map(real)}))`)
  }

  direction(d: Vec3): string {
    return this.add(`DIRECTION('',(${d.map(real)}))`)
  }

  placement(point: string, z: Vec3, x: Vec3): string {
    return this.add(`AXIS2_PLACEMENT_3D('',${point},${this.direction(z)},${this.direction(x)})`)
  }

  finish(): Uint8Array {
    this.lines.push('ENDSEC;', 'END-ISO-10303-21;')
    this.flush()
    return concatenated(this.chunks)
  }

  private flush(): void {
    this.chunks.push(utf8(this.lines.join('\n') + '\n'))
    this.lines = []
  }
}
