import { expect, it } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { unit, Z } from '../../src-worker/geometry/vec3'
import { RayCaster } from '../../src-worker/spatial/ray-caster'
import { cylinder, Manifold, toMesh } from '../shapes/build'
import { freeTravel } from '../shapes/variants'

it('agrees with trying every triangle', () => {
  const mesh = toMesh(Manifold.sphere(10, 24).subtract(cylinder(4, [-11, 11])))
  const rays = new RayCaster(mesh)
  const random = seededRandom(9)
  const vector = () => [0, 0, 0].map(() => 24 * random() - 12)
  for (let i = 0; i < 400; i++) {
    const [origin, direction] = [vector(), i % 4 ? unit(vector()) : Z]
    const travel = freeTravel(mesh, origin, direction)
    expect(rays.firstHit(origin, direction)?.distance ?? Infinity).toBeCloseTo(travel, 8)
    expect(rays.blocked(origin, direction, 5)).toBe(travel < 5)
  }
})
