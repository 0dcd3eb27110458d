// Reads the faces of a shape from OpenCascade's own text format, which is the one way to get at all its geometry.
import { boundsOfPoints, type Box } from '../geometry/box'
import { cross, dot, length, negate, scale, unit, type Vec3 } from '../geometry/vec3'
import { curveAt, divisionsOf, type Arc, type Curve } from './curves'
import { rangeOf, trimmedSpline, type Spline } from './spline'
import type { Placement, SplineSurface, Surface } from './surfaces'

export interface CadEdge extends Arc {
  /** Its vertices, at `from` and at `to`. They may miss the curve's ends by the file's own tolerance. */
  ends: [Vec3, Vec3]
  /** Of some of its points, so that it may bulge a little beyond. */
  bounds: Box
}

export interface CadFace {
  /** None for a kind of surface that we cannot evaluate. */
  surface?: Surface
  edges: CadEdge[]
  /** The edges along which it closes on itself. */
  seams: CadEdge[]
}

/** A similarity, as three rows of four numbers. */
export type Matrix = number[]

const SAME: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
const applied = (m: Matrix, [x, y, z]: number[], w: number): Vec3 =>
  [0, 4, 8].map((i) => m[i] * x + m[i + 1] * y + m[i + 2] * z + m[i + 3] * w) as Vec3
const scaleOf = (m: Matrix): number => length([m[0], m[1], m[2]])

export const product = (a: Matrix, b: Matrix): Matrix =>
  a.map((_, i) => applied(a, [b[i % 4], b[4 + (i % 4)], b[8 + (i % 4)]], Number(i % 4 === 3))[i >> 2])

function inverse(m: Matrix): Matrix {
  const turn = m.map((_, i) => (i % 4 < 3 ? m[4 * (i % 4) + (i >> 2)] / scaleOf(m) ** 2 : 0))
  return product(turn, [1, 0, 0, -m[3], 0, 1, 0, -m[7], 0, 0, 1, -m[11]])
}

/** Reads the numbers of a section in turn. Geometry comes out placed by `matrix`. */
class Reader {
  at = 0
  matrix = SAME
  constructor(private readonly numbers: number[]) {}

  get isDone(): boolean {
    return this.at >= this.numbers.length
  }
  next = (): number => this.numbers[this.at++]
  some = (count: number): number[] => this.numbers.slice(this.at, (this.at += count))
  point = (): Vec3 => applied(this.matrix, this.some(3), 1)
  direction = (): Vec3 => unit(applied(this.matrix, this.some(3), 0))
  size = (): number => this.next() * scaleOf(this.matrix)
  placement = (): Placement & { y: Vec3 } => ({
    origin: this.point(),
    axis: this.direction(),
    x: this.direction(),
    y: this.direction(),
  })
  poles = (count: number, isRational: number): number[][] =>
    Array.from({ length: count }, () => {
      const [p, weight] = [this.point(), isRational ? this.next() : 1]
      return [...scale(p, weight), weight]
    })
  knots = (count: number): number[] =>
    Array.from({ length: count }, () => this.some(2)).flatMap(([t, times]) => Array<number>(times).fill(t))
}

const bezierKnots = (degree: number): number[] => Array.from({ length: 2 * degree + 2 }, (_, i) => Number(i > degree))

/** A periodic spline written out over three periods, with its own in the middle. */
function unrolled({ degree, knots, poles }: Spline): Spline {
  const [count, period] = [poles.length, knots.at(-1)! - knots[0]]
  const lead = degree + 1 - (knots.length - count) + count
  return {
    degree,
    knots: Array.from({ length: 3 * count + 2 * degree + 1 }, (_, k) => {
      const turns = Math.floor((k - lead) / count)
      return knots[k - lead - turns * count] + turns * period
    }),
    poles: Array.from({ length: 3 * count + degree }, (_, k) => poles[k % count]),
  }
}

/** With its natural range, which for a line is only a sample. Parabolas, hyperbolas and offset curves give none. */
function readArc(read: Reader): Arc | undefined {
  const type = read.next()
  if (type === 1) return { curve: { kind: 'line', origin: read.point(), direction: read.direction() }, from: -1e4, to: 1e4 } // prettier-ignore
  if (type <= 5) {
    const { origin, x, y } = read.placement()
    const major = read.size()
    const radii: [number, number] = [major, type % 2 ? read.size() : major]
    return type <= 3 ? { curve: { kind: 'ellipse', origin, x, y, radii }, from: 0, to: 2 * Math.PI } : undefined
  }
  if (type === 6) {
    const [isRational, degree] = read.some(2)
    const poles = read.poles(degree + 1, isRational)
    return { curve: { kind: 'spline', degree, knots: bezierKnots(degree), poles }, from: 0, to: 1 }
  }
  if (type === 7) {
    const [isRational, isPeriodic, degree, poleCount, knotCount] = read.some(5)
    const spline = { degree, poles: read.poles(poleCount, isRational), knots: read.knots(knotCount) }
    const [from, to] = isPeriodic ? [spline.knots[0], spline.knots.at(-1)!] : rangeOf(spline)
    return { curve: { kind: 'spline', ...(isPeriodic ? unrolled(spline) : spline) }, from, to }
  }
  const [from, to] = read.some(type === 8 ? 2 : 4)
  const basis = readArc(read)
  return type === 8 && basis ? stretchOf(basis.curve, from, to, read.matrix) : undefined
}

/** A line's parameter is a length, and so is scaled. */
const stretchOf = (curve: Curve, from: number, to: number, matrix: Matrix): Arc =>
  curve.kind === 'line' ? { curve, from: from * scaleOf(matrix), to: to * scaleOf(matrix) } : { curve, from, to }

const trimmed = ({ curve, from, to }: Arc): Arc => ({
  curve: curve.kind === 'spline' ? { kind: 'spline', ...trimmedSpline(curve, from, to) } : curve,
  from,
  to,
})

function readSplineSurface(read: Reader, isBezier: boolean): SplineSurface {
  const isRational = read.next() | read.next()
  const isPeriodic = isBezier ? [0, 0] : read.some(2)
  const degrees = read.some(2) as [number, number]
  const counts = isBezier ? degrees.map((degree) => degree + 1) : read.some(4)
  let poles = Array.from({ length: counts[0] }, () => read.poles(counts[1], isRational))
  // Each direction in turn is clamped as a spline whose poles are whole rows; then rows and columns change places.
  const knots = degrees.map((degree, k) => {
    const given = { degree, knots: isBezier ? bezierKnots(degree) : read.knots(counts[2 + k]), poles: poles.map((row) => row.flat()) } // prettier-ignore
    const clamped = isPeriodic[k]
      ? trimmedSpline(unrolled(given), given.knots[0], given.knots.at(-1)!)
      : given.knots[0] === given.knots[degree] && given.knots.at(-1) === given.knots.at(-1 - degree)
        ? given
        : trimmedSpline(given, ...rangeOf(given))
    poles = poles[0].map((_, j) => clamped.poles.map((row) => row.slice(4 * j, 4 * j + 4)))
    return clamped.knots
  }) as [number[], number[]]
  return { kind: 'spline', degrees, knots, poles }
}

function readSurface(read: Reader): Surface | undefined {
  const type = read.next()
  if (type <= 5) {
    const { origin, axis, x } = read.placement()
    if (type === 1) return { kind: 'plane', origin, axis, x }
    const radius = read.size()
    if (type === 4) return { kind: 'sphere', origin, axis, x, radius }
    if (type === 5) return { kind: 'torus', origin, axis, x, radius, tube: read.size() }
    const slope = type === 3 ? Math.tan(read.next()) : 0
    return { kind: 'cone', origin, axis: slope < 0 ? negate(axis) : axis, x, radius, slope: Math.abs(slope) }
  }
  if (type <= 7) {
    const origin = type === 7 ? read.point() : undefined
    const [axis, arc] = [read.direction(), readArc(read)]
    const profile = arc && trimmed(arc)
    return profile && (origin ? { kind: 'revolution', profile, origin, axis } : { kind: 'extrusion', profile, axis })
  }
  if (type <= 9) return readSplineSurface(read, type === 8)
  if (type === 10) return read.some(4) && readSurface(read)
  const [distance, basis] = [read.size(), readSurface(read)]
  return !basis || 'x' in basis || basis.kind === 'offset' ? undefined : { kind: 'offset', basis, distance }
}

/** The records of a section, numbered from 1. Each is read when it is asked for, in the place where it is used. */
function tableOf<T>(numbers: number[], readOne: (read: Reader) => T): (index: number, matrix: Matrix) => T {
  const read = new Reader(numbers)
  const starts = [0]
  for (; !read.isDone; readOne(read)) starts.push(read.at)
  return (index, matrix) => readOne(Object.assign(read, { at: starts[index], matrix }))
}

function locationsIn(numbers: number[]): Matrix[] {
  const read = new Reader(numbers)
  const locations = [SAME]
  while (!read.isDone) {
    let matrix = SAME
    if (read.next() === 1) matrix = read.some(12)
    else
      for (let index = read.next(); index; index = read.next())
        for (let power = read.next(); power; power -= Math.sign(power))
          matrix = product(power > 0 ? locations[index] : inverse(locations[index]), matrix)
    locations.push(matrix)
  }
  return locations
}

/** All faces of the shape in OpenCascade's order, placed by `placing`. Those of a mirrored body have no surface. */
export function facesInBrep(text: string, placing: Matrix): CadFace[] {
  const [, ...parts] = text.split(/^(Locations|Curve2ds|Curves|Polygon3D|Surfaces|Triangulations|TShapes) +\d+/m)
  const section = (name: string): string => parts[parts.indexOf(name) + 1]
  const numbersIn = (words: string): number[] => (words.match(/\S+/g) ?? []).map(Number)
  const locations = locationsIn(numbersIn(section('Locations')))
  const arcAt = tableOf(numbersIn(section('Curves')), readArc)
  const surfaceAt = tableOf(numbersIn(section('Surfaces')), readSurface)
  // Shapes are numbered from the last. What follows it names the root.
  const records = section('TShapes').split('*').reverse()
  const childrenIn = (words: string, matrix: Matrix) =>
    [...words.matchAll(/([-+ie])(\d+) (\d+)/g)].map(([, sense, index, location]) => {
      const [, type, own, children] = /^\s*(\w+)(.*)\n[01]{7}\s(.*)$/s.exec(records[Number(index)])!
      return { sense, index, type, own, children, matrix: Number(location) ? product(matrix, locations[Number(location)]) : matrix } // prettier-ignore
    })
  type Shape = ReturnType<typeof childrenIn>[number]

  const edges = new Map<string, CadEdge | undefined>()
  function edgeOf({ index, own, children, matrix }: Shape): CadEdge | undefined {
    const key = `${index} ${matrix}`
    if (edges.has(key)) return edges.get(key)
    const [curveIndex, location, from, to] = numbersIn(/\n1 +(.*)/.exec(own)?.[1] ?? '')
    const placed = curveIndex ? product(matrix, locations[location]) : matrix
    const whole = curveIndex && to > from ? arcAt(curveIndex, placed) : undefined
    const arc = whole && trimmed(stretchOf(whole.curve, from, to, placed))
    const vertices = childrenIn(children, matrix)
    const ends = ['+', '-'].flatMap((sense) => {
      const vertex = vertices.find((one) => one.sense === sense)
      return vertex ? [applied(vertex.matrix, numbersIn(vertex.own).slice(1), 1)] : []
    }) as [Vec3, Vec3]
    const bounds = arc && boundsOfPoints(divisionsOf(arc).map((t) => curveAt(arc.curve, t)))
    return edges.set(key, arc && bounds && ends.length === 2 ? { ...arc, ends, bounds } : undefined).get(key)
  }

  function facesOf(shape: Shape): CadFace[] {
    const children = childrenIn(shape.children, shape.matrix)
    if (shape.type !== 'Fa') return ['Wi', 'Ed', 'Ve'].includes(shape.type) ? [] : children.flatMap(facesOf)
    const [, , index, location] = numbersIn(shape.own)
    const m = product(shape.matrix, locations[location])
    const isMirrored = dot(cross([m[0], m[1], m[2]], [m[4], m[5], m[6]]), [m[8], m[9], m[10]]) < 0
    const used = children
      .filter(({ type }) => type === 'Wi')
      .flatMap((wire) => childrenIn(wire.children, wire.matrix).flatMap((edge) => edgeOf(edge) ?? []))
    const seams = used.filter((edge, i) => used.indexOf(edge) < i)
    return [{ surface: index && !isMirrored ? surfaceAt(index, m) : undefined, edges: [...new Set(used)], seams }]
  }
  return childrenIn(records[0], placing).flatMap(facesOf)
}
