import { cylinder, Manifold } from '../../shapes/build'

/** A bar 40 long from the origin, turned from +z towards +x and then about z. */
export const limb = (tilt, turn = 0, radius = 5, length = 40) => cylinder(radius, [0, length]).rotate([0, tilt, turn])

/** A trunk and two arms at 60° from +z, which meet at the origin. */
export const wye = (radius = 5, length = 40) =>
  Manifold.union([180, 60, -60].map((tilt) => limb(tilt, 0, radius, length)))
