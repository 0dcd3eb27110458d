// Each triangle's signed axis. Label 2k faces along axis k, and label 2k + 1 against it.
import { length, negate, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { halfEdgeVector } from '../../../mesh/loops'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { cheapestLabelling } from '../../../solvers/labelling'

export const LABEL_AXES: Vec3[] = [X, Y, Z].flatMap((axis) => [axis, negate(axis)])
export const axisOf = (label: number): number => label >> 1
export const signOf = (label: number): number => (label & 1 ? -1 : 1)

/**
 * A graph cut. A triangle pays area · (1 − n · axis), with its normal in `posed`, a deformed copy of the mesh.
 * A border pays `borderCost` (mm) times its length; twice that between opposite labels, so that it never costs more
 * to put the strip between them that a polycube needs.
 */
export function labelled(mesh: Mesh, posed: Mesh, borderCost: number, start?: Int32Array): Int32Array {
  const { areas } = facetsOf(mesh)
  const { normals } = facetsOf(posed)
  const [pairs, costs]: number[][] = [[], []]
  twinsOf(mesh).forEach((twin, h) => {
    if (twin < h) return
    pairs.push(triangleOfHalfEdge(h), triangleOfHalfEdge(twin))
    costs.push(borderCost * length(halfEdgeVector(mesh, h)))
  })
  return cheapestLabelling(
    {
      sites: areas.length,
      labels: LABEL_AXES.length,
      pairs,
      siteCost: (t, label) => areas[t] * (1 - signOf(label) * normals[3 * t + axisOf(label)]),
      pairCost: (pair, first, second) => costs[pair] * (axisOf(first) === axisOf(second) ? 2 : 1),
    },
    { start, cycles: 2 },
  ).labels
}

/** The triangles of each connected region of one label. */
export function chartsOf(mesh: Mesh, labels: Int32Array): number[][] {
  const sets = new DisjointSets(labels.length)
  twinsOf(mesh).forEach((twin, h) => {
    const [t, other] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
    if (twin > h && labels[t] === labels[other]) sets.join(t, other)
  })
  return sets.groups()
}
