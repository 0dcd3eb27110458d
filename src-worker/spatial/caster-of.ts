import type { Mesh } from '../mesh/mesh'
import { RayCaster } from './ray-caster'

const casters = new WeakMap<Mesh, RayCaster>()

/** The ray caster of a whole mesh, built once. */
export const casterOf = (mesh: Mesh): RayCaster =>
  casters.get(mesh) ?? casters.set(mesh, new RayCaster(mesh)).get(mesh)!
