// A table that turns about z (axis C) on a cradle that tilts about x (axis A). Degrees, by the right-hand rule.
import { degrees, radians } from '../../geometry/scalar'
import { angleBetween, Z, type Vec3 } from '../../geometry/vec3'

export interface TableAngles {
  a: number
  c: number
}

/** A normal that leans less than this, in radians, is upright and asks for no turn. */
const UPRIGHT = 1e-7

/** The angles at which Rx(a) Rz(c) takes `normal` to +z. Of all such c, the one nearest to `lastC`. */
export function tableAngles(normal: Vec3, lastC = 0): TableAngles {
  const tilt = angleBetween(normal, Z)
  if (tilt < UPRIGHT) return { a: 0, c: lastC }
  const c = degrees(Math.atan2(normal[0], normal[1]))
  return { a: degrees(tilt), c: c + 360 * Math.round((lastC - c) / 360) }
}

/** Rx(a) Rz(c) p */
export function turnedBy({ a, c }: TableAngles, [x, y, z]: Vec3): Vec3 {
  const [tilt, turn] = [radians(a), radians(c)]
  const across = x * Math.sin(turn) + y * Math.cos(turn)
  return [
    x * Math.cos(turn) - y * Math.sin(turn),
    across * Math.cos(tilt) - z * Math.sin(tilt),
    across * Math.sin(tilt) + z * Math.cos(tilt),
  ]
}
