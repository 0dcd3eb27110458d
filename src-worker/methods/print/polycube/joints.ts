// Which pieces touch, and over what area.
import { frameAlong } from '../../../geometry/frame'
import { dot, type Vec3 } from '../../../geometry/vec3'
import { borderLoops, loopPoints } from '../../../mesh/loops'
import { twinsOf } from '../../../mesh/topology'
import { kernel, scoped } from '../../../solid/manifold'
import { SURFACE, type Body } from './body'
import type { Cutter } from './cutter'

export interface Joint {
  /** The pieces below and above the plane. */
  pieces: [number, number]
  cut: number
  area: number
}

export function jointsOf(bodies: Body[], { planes, tolerance }: Cutter): Joint[] {
  return scoped((own) => {
    const faces = bodies.flatMap(({ mesh, cuts }, piece) => {
      const twins = twinsOf(mesh)
      return [...new Set(cuts)]
        .filter((cut) => cut !== SURFACE)
        .map((cut) => {
          const { x, y } = frameAlong(planes[cut].normal)
          const members = [...cuts.keys()].filter((t) => cuts[t] === cut)
          const loops = borderLoops(members, twins).map((loop) => loopPoints(mesh, loop))
          const plan = (loop: Vec3[]): [number, number][] => loop.map((p) => [dot(p, x), dot(p, y)])
          // A bent piece can lie on both sides of one plane. Its faces on the upper side wind backwards.
          const [below, above] = (['Positive', 'Negative'] as const).map((rule) =>
            own(new kernel.CrossSection(loops.map(plan), rule)),
          )
          return { piece, cut, below, above }
        })
    })
    return faces.flatMap((low) =>
      faces
        .filter((high) => high.cut === low.cut && high !== low)
        .map((high): Joint => {
          const area = own(low.below.intersect(high.above)).area()
          return { pieces: [low.piece, high.piece], cut: low.cut, area }
        })
        .filter(({ area }) => area > (10 * tolerance) ** 2),
    )
  })
}
