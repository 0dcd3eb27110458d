// What project.json must hold. Every object is loose, so that what a later release adds survives a save by this one.
import { z } from 'zod'

const vector = z.tuple([z.number(), z.number(), z.number()])
const choices = z.record(z.string(), z.unknown())
const bytes = z.instanceof(Uint8Array)
const indices = z.instanceof(Uint32Array)

const mesh = z
  .looseObject({ positions: z.instanceof(Float64Array), triangles: indices })
  .refine(
    ({ positions, triangles }) =>
      positions.length % 3 === 0 &&
      triangles.length % 3 === 0 &&
      positions.every(Number.isFinite) &&
      triangles.every((vertex) => 3 * vertex < positions.length),
    'the mesh is broken',
  )

const part = z
  .looseObject({
    name: z.string(),
    mesh,
    faceIds: indices.optional(),
    normals: z.instanceof(Float32Array).optional(),
    colours: bytes.optional(),
    watertight: z.boolean(),
    repairs: z.array(z.string()),
    changes: z.array(z.looseObject({ message: z.string(), at: vector.optional() })).optional(),
    defects: z.array(z.string()),
    openEdges: indices,
  })
  .refine(({ mesh, faceIds }) => !faceIds || 3 * faceIds.length === mesh.triangles.length, 'the faces do not fit')
  .refine(({ mesh, normals }) => !normals || normals.length === mesh.triangles.length, 'the normals do not fit')

const step = z.looseObject({
  move: z.array(z.string()),
  direction: vector,
  distance: z.number().optional(),
  hinge: vector.optional(),
  degrees: z.number().optional(),
  simultaneous: z.boolean().optional(),
  flex: z.number().optional(),
})

/** A method's figure may be infinite, which z.number() refuses. */
const anyNumber = z.custom<number>((value) => typeof value === 'number')

const colouring = z.union([
  z.looseObject({
    name: z.string(),
    mesh,
    classes: bytes,
    legend: z.array(z.looseObject({ label: z.string(), colour: z.string() })),
  }),
  z.looseObject({
    name: z.string(),
    mesh,
    values: z.instanceof(Float32Array),
    unit: z.string(),
    range: z.tuple([anyNumber, anyNumber]),
  }),
])

const result = z.looseObject({
  status: z.enum(['ok', 'infeasible']),
  reason: z.string().optional(),
  caveat: z.string().optional(),
  tooling: z.string().optional(),
  frame: z.looseObject({ origin: vector, x: vector, y: vector, z: vector, scale: z.number().positive() }),
  whole: mesh.optional(),
  solids: z.array(z.looseObject({ name: z.string(), role: z.string(), mesh })),
  steps: z.array(step).optional(),
  colourings: z.array(colouring),
  curves: z.array(z.looseObject({ name: z.string(), kind: z.string(), points: z.array(vector), closed: z.boolean() })),
  figures: z.array(z.looseObject({ key: z.string(), label: z.string(), value: z.union([anyNumber, z.string()]) })),
  warnings: z.array(z.looseObject({ message: z.string(), at: vector.optional() })),
  files: z.array(z.looseObject({ name: z.string(), bytes })),
  details: choices,
  verification: z
    .looseObject({
      tolerance: z.number(),
      faults: z.array(z.looseObject({ check: z.string(), message: z.string(), points: z.array(vector) })),
      findings: z
        .array(z.looseObject({ rule: z.string(), solid: z.string(), message: z.string(), at: vector }))
        .optional(),
    })
    .optional(),
})

const study = z.looseObject({
  method: z.string(),
  piece: z.string().optional(),
  choices,
  outcome: z.looseObject({ result, parameters: choices }).optional(),
})

export const projectSchema = z.looseObject({
  source: z.looseObject({ name: z.string(), bytes }),
  importOptions: choices,
  part,
  report: choices,
  studies: z.array(study),
})
