// Bends a surface towards its labels' axes, keeping each triangle as near to its own shape as it can.
import { add, along, cross, dot, length, scale, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../../../mesh/topology'
import { cholesky, Triplets, type Factor } from '../../../solvers/sparse'
import { axisOf, LABEL_AXES } from './labels'

/** Holds each shell where it was, against weights of about 1 on the edges. */
const ANCHOR = 1e-6
/** How much stiffer a chart is against leaving its plane. It is not rigid, so that any labelling has a solution. */
const FLATNESS = 200
/** Slivers count as no thinner than this, for their length. */
const THINNEST = 1e-3
/** A triangle that faces away from its label by more than this cosine has no one way to turn, and stays. */
const BACKWARD = -0.7

export class Deformer {
  /** Per half-edge: the cotangent of the angle opposite. */
  private readonly weights: Float64Array
  private readonly normals: Float64Array
  private readonly factor: Factor

  constructor(private readonly mesh: Mesh) {
    const { areas, normals } = facetsOf(mesh)
    this.normals = normals
    this.weights = new Float64Array(mesh.triangles.length)
    areas.forEach((area, t) => {
      const edges = edgesOf(mesh, t)
      const twice = Math.max(2 * area, THINNEST * Math.max(...edges.map((edge) => dot(edge, edge)))) || 1
      for (let k = 0; k < 3; k++) this.weights[3 * t + k] = -dot(edges[(k + 1) % 3], edges[(k + 2) % 3]) / twice
    })
    this.factor = cholesky(this.laplacian(() => 1).matrix())
  }

  /** One step from `posed`: every triangle turns to face its label, and the surface follows by least squares. */
  turned(posed: Mesh, labels: Int32Array): Mesh {
    const edges = this.turnedEdges(posed, labels)
    return this.solved((axis) => this.factor.solve(this.loads(edges, axis)))
  }

  /** As `turned`, with the charts pressed flat; at the `levels` of their triangles, if given. */
  flattened(posed: Mesh, labels: Int32Array, levels?: Float64Array): Mesh {
    const { triangles } = this.mesh
    const edges = this.turnedEdges(posed, labels)
    return this.solved((axis) => {
      const faces = (t: number): boolean => axisOf(labels[t]) === axis
      const matrix = this.laplacian((t) => (faces(t) && !levels ? FLATNESS : 1))
      const loads = this.loads(edges, axis)
      triangles.forEach((v, h) => {
        if (!levels || !faces(triangleOfHalfEdge(h))) return
        matrix.add(v, v, FLATNESS)
        loads[v] += FLATNESS * levels[triangleOfHalfEdge(h)]
      })
      return cholesky(matrix.matrix()).solve(loads)
    })
  }

  private solved(coordinates: (axis: number) => Float64Array): Mesh {
    const positions = new Float64Array(this.mesh.positions.length)
    for (let axis = 0; axis < 3; axis++) coordinates(axis).forEach((x, v) => (positions[3 * v + axis] = x))
    return { positions, triangles: this.mesh.triangles }
  }

  private laplacian(stiffness: (triangle: number) => number): Triplets {
    const { triangles } = this.mesh
    const matrix = new Triplets(vertexCount(this.mesh))
    for (let v = 0; v < matrix.size; v++) matrix.add(v, v, ANCHOR)
    this.weights.forEach((weight, h) =>
      matrix.addSpring(triangles[h], triangles[nextHalfEdge(h)], weight * stiffness(triangleOfHalfEdge(h))),
    )
    return matrix
  }

  private loads(edges: Float64Array, axis: number): Float64Array {
    const { positions, triangles } = this.mesh
    const loads = new Float64Array(vertexCount(this.mesh)).map((_, v) => ANCHOR * positions[3 * v + axis])
    this.weights.forEach((weight, h) => {
      loads[triangles[h]] -= weight * edges[3 * h + axis]
      loads[triangles[nextHalfEdge(h)]] += weight * edges[3 * h + axis]
    })
    return loads
  }

  /** Each half-edge at its own length, with its triangle laid on its copy in `posed` and then tipped to its label. */
  private turnedEdges(posed: Mesh, labels: Int32Array): Float64Array {
    const { normals } = facetsOf(posed)
    const turned = new Float64Array(3 * this.weights.length)
    for (let t = 0; t < triangleCount(posed); t++) {
      const [own, now] = [edgesOf(this.mesh, t), edgesOf(posed, t)]
      const [normal, axis] = [vectorAt(normals, t), LABEL_AXES[labels[t]]]
      const ownNormal = vectorAt(this.normals, t)
      const u = unit(own[0])
      const v = cross(ownNormal, u)

      // Where the deformation takes u and v gives the nearest rotation.
      let [imageU, imageV]: Vec3[] = [[0, 0, 0], [0, 0, 0]] // prettier-ignore
      for (let k = 0; k < 3; k++) {
        imageU = along(imageU, now[k], this.weights[3 * t + k] * dot(own[k], u))
        imageV = along(imageV, now[k], this.weights[3 * t + k] * dot(own[k], v))
      }
      const first = unit(add(imageU, cross(imageV, normal)))
      const second = cross(normal, first)
      const isSound = length(v) > 0 && length(second) > 0
      const cosine = dot(normal, axis)
      for (let k = 0; k < 3; k++) {
        let edge = isSound ? along(scale(first, dot(own[k], u)), second, dot(own[k], v)) : now[k]
        if (isSound && cosine > BACKWARD) edge = along(edge, add(normal, axis), -dot(edge, axis) / (1 + cosine))
        turned.set(along(edge, axis, -dot(edge, axis)), 9 * t + 3 * k)
      }
    }
    return turned
  }
}

function edgesOf(mesh: Mesh, t: number): Vec3[] {
  const [a, b, c] = cornersOf(mesh, t)
  return [sub(b, a), sub(c, b), sub(a, c)]
}
