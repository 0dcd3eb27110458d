import { length, lerp, sub, type Vec3 } from './vec3'

export interface Box {
  min: Vec3
  max: Vec3
}

/** Bounds of flat xyz coordinates. With none, min is +∞ and max is −∞. */
export function boundsOf(positions: ArrayLike<number>): Box {
  const min: Vec3 = [Infinity, Infinity, Infinity]
  const max: Vec3 = [-Infinity, -Infinity, -Infinity]
  for (let k = 0; k < 3; k++) {
    let least = Infinity, most = -Infinity // prettier-ignore
    for (let i = k; i < positions.length; i += 3) {
      const x = positions[i]
      if (x < least) least = x
      if (x > most) most = x
    }
    min[k] = least
    max[k] = most
  }
  return { min, max }
}

export const boxSize = (box: Box): Vec3 => sub(box.max, box.min)
export const boxCentre = (box: Box): Vec3 => lerp(box.min, box.max, 0.5)
export const boxDiagonal = (box: Box): number => length(boxSize(box))

export const grownBox = ({ min, max }: Box, margin: number): Box => ({
  min: [min[0] - margin, min[1] - margin, min[2] - margin],
  max: [max[0] + margin, max[1] + margin, max[2] + margin],
})

export function boundsOfPoints(points: Vec3[]): Box {
  const { min, max } = boundsOf([])
  for (const p of points) {
    for (let k = 0; k < 3; k++) {
      if (p[k] < min[k]) min[k] = p[k]
      if (p[k] > max[k]) max[k] = p[k]
    }
  }
  return { min, max }
}

export const boxHolds = ({ min, max }: Box, p: Vec3): boolean => p.every((x, k) => x >= min[k] && x <= max[k])
