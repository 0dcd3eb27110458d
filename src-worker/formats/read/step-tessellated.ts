// AP242 files that hold triangles instead of faces, which our OpenCascade does not read.
import { InputError } from '../../errors'
import { ModelBuilder, type DeclaredUnit, type Model } from './model'
import { damagedStep, listOf, numbersOf, type StepEntities, type Value } from './step-entities'
import { lengthUnitIn } from './step-units'

export const TESSELLATED = 'TESSELLATED_SHAPE_REPRESENTATION'
export const TESSELLATED_TYPES = [TESSELLATED, 'ITEM_DEFINED_TRANSFORMATION', 'MAPPED_ITEM']

function movesParts(step: StepEntities): boolean {
  const pose = (placement: Value): string =>
    (step.at(placement).get('AXIS2_PLACEMENT_3D') ?? [])
      .slice(1)
      .map((part, k) => [...step.at(part).values()][0]?.[1] ?? ['', '0,0,1', '1,0,0'][k])
      .join()
  return (
    step.count('MAPPED_ITEM') > 0 ||
    step.ofType('ITEM_DEFINED_TRANSFORMATION').some(([, , a, b]) => pose(a) !== pose(b))
  )
}

export function readTessellated(step: StepEntities, unit: DeclaredUnit | undefined): Model {
  if (movesParts(step)) {
    throw new InputError(
      'The STEP file is an assembly of tessellated parts, which is not supported: export one part, or exact faces.',
    )
  }
  const model = new ModelBuilder()
  const faceIds: number[] = []
  const pointLists = new Map<string, { first: number; count: number }>()
  let cadFaces = 0

  function pointsOf(reference: Value, factor: number): { first: number; count: number } {
    const key = JSON.stringify(reference)
    let points = pointLists.get(key)
    if (!points) {
      const list = listOf(step.at(reference).get('COORDINATES_LIST')?.[2]).map(numbersOf)
      pointLists.set(key, (points = { first: model.vertexCount, count: list.length }))
      for (const [x, y, z] of list) model.vertex(x * factor, y * factor, z * factor)
    }
    return points
  }

  /** Faces and surface sets alike end in an index list, then triangles or, if complex, strips and fans. */
  function addFace(type: string, parameters: Value[], factor: number): void {
    if (!/^(COMPLEX_)?TRIANGULATED_(FACE|SURFACE_SET)$/.test(type)) {
      if (/^(TESSELLATED_(CONNECTING_)?(EDGE|VERTEX|WIRE)|AXIS2_|REPRESENTATION_ITEM$)/.test(type)) return
      throw new InputError(`The tessellated STEP file holds ${type.slice(0, 60)}, which is not supported.`)
    }
    const { first, count } = pointsOf(parameters[1], factor)
    const [indices, strips, fans] = parameters.slice(type.startsWith('COMPLEX') ? -3 : -2)
    const lookup = numbersOf(indices)
    const verticesOf = (run: Value): number[] =>
      numbersOf(run).map((n) => {
        const point = lookup.length ? lookup[n - 1] : n
        if (!(point >= 1 && point <= count)) throw damagedStep('a triangle uses a point that does not exist')
        return first + point - 1
      })
    for (const v of listOf(strips).map(verticesOf)) {
      for (let i = 2; i < v.length; i++) model.triangle(v[i - 2 + (i % 2)], v[i - 1 - (i % 2)], v[i])
    }
    for (const v of listOf(fans).map(verticesOf)) {
      for (let i = 2; i < v.length; i++) model.triangle(v[0], v[i - 1], v[i])
    }
    while (faceIds.length < model.triangleCount) faceIds.push(cadFaces)
    cadFaces++
  }

  const seen = new Set<string>()
  for (const [shapeName, items, context] of step.ofType(TESSELLATED)) {
    const own = lengthUnitIn(step, step.at(context).get('GLOBAL_UNIT_ASSIGNED_CONTEXT')?.at(-1))
    const factor = own && unit ? own.mm / unit.mm : 1
    const entityOf = (reference: Value): [string, Value[]][] => {
      if (seen.has(JSON.stringify(reference))) return []
      seen.add(JSON.stringify(reference))
      const entity = step.at(reference)
      if (!entity.size) throw damagedStep('a shape refers to an entity that does not exist')
      return [...entity].slice(0, 1)
    }
    for (const [type, parameters] of listOf(items).flatMap(entityOf)) {
      model.startObject(String(parameters[0] || shapeName))
      const faces = /^TESSELLATED_(SOLID|SHELL)$/.test(type)
        ? listOf(parameters[1]).flatMap(entityOf)
        : [[type, parameters] as const]
      for (const [faceType, faceParameters] of faces) addFace(faceType, faceParameters, factor)
    }
  }
  // One set of triangles for a whole body is no CAD face.
  return { ...model.finish(), unit, ...(cadFaces > 3 && { faceIds: Uint32Array.from(faceIds), cadFaces }) }
}
