// Judging a multi-axis plan by its finished meshes and files, with none of the planners' machinery.
import { expect } from 'vitest'
import { frameAlong } from '../../../src-worker/geometry/frame'
import { along, dot, sub, vectorAt } from '../../../src-worker/geometry/vec3'
import { vertexCount } from '../../../src-worker/mesh/mesh'
import { toSolid } from '../../../src-worker/solid/manifold'
import { Manifold } from '../../shapes/build'

export const heightsOf = (mesh, { point, normal }) =>
  Array.from({ length: vertexCount(mesh) }, (_, v) => dot(sub(vectorAt(mesh.positions, v), point), normal))

export const highest = (mesh, plane) => heightsOf(mesh, plane).reduce((a, b) => Math.max(a, b))
export const lowest = (mesh, plane) => heightsOf(mesh, plane).reduce((a, b) => Math.min(a, b))

const solids = new WeakMap()

/** The solid with the plane as its z = 0. */
export function seenFrom(mesh, { point, normal }) {
  const { x, y, z } = frameAlong(normal)
  if (!solids.has(mesh)) solids.set(mesh, toSolid(mesh))
  const columns = [0, 1, 2].flatMap((k) => [x[k], y[k], z[k], 0])
  return solids.get(mesh).transform([...columns, -dot(x, point), -dot(y, point), -dot(z, point), 1])
}

/** The area of a piece's base, and how much of that has none of `earlier` just under it. */
export function footing(mesh, earlier, plane) {
  const base = seenFrom(mesh, plane).slice(1e-3)
  const under = Manifold.union(earlier.map((other) => seenFrom(other, plane))).slice(-1e-3)
  return { area: base.area(), bare: base.subtract(under).area() }
}

export function csvOf(result, name) {
  const [header, ...rows] = new TextDecoder().decode(result.files.find((file) => file.name === name).bytes).trim().split('\n') // prettier-ignore
  const keys = header.split(',')
  return rows.map((row) => Object.fromEntries(row.split(',').map((cell, k) => [keys[k], k ? Number(cell) : cell])))
}

export const planeOf = (row) => ({ point: [row.x_mm, row.y_mm, row.z_mm], normal: [row.nx, row.ny, row.nz] })
export const lowered = ({ point, normal }, depth) => ({ point: along(point, normal, -depth), normal })

/** Rx(a) Rz(c) p, as two plain rotations. */
export function onTable({ a_deg, c_deg }, [x, y, z]) {
  const turn = (u, v, degrees) => {
    const angle = Math.atan2(v, u) + (degrees * Math.PI) / 180
    return [Math.hypot(u, v) * Math.cos(angle), Math.hypot(u, v) * Math.sin(angle)]
  }
  const [x1, y1] = turn(x, y, c_deg)
  return [x1, ...turn(y1, z, a_deg)]
}

export const expectVector = (found, wanted, digits) => wanted.forEach((x, k) => expect(found[k]).toBeCloseTo(x, digits))
