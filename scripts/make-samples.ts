// Builds the sample parts in resources/samples: `npx tsx scripts/make-samples.ts`. Sizes in mm.
import { mkdirSync, writeFileSync } from 'node:fs'
import { writeStl } from '../src-worker/formats/stl'
import { write3mf } from '../src-worker/formats/write/3mf'
import { writeStep } from '../src-worker/formats/write/step'
import { radians } from '../src-worker/geometry/scalar'
import { distance, type Vec3 } from '../src-worker/geometry/vec3'
import { PALETTE } from '../src-worker/result/palette'
import { kernel, toMesh, type Manifold } from '../src-worker/solid/manifold'
import { paintedDuck } from './painted-duck'

type Point = [number, number]

const { Manifold: Solid, CrossSection } = kernel
const DRAFT = Math.tan(radians(2))
const range = (count: number): number[] => [...Array(count).keys()]

/** Points of an arc, with both ends; angles in degrees. */
const arc = ([x, y]: Point, radius: number, from: number, to: number, steps = 5): Point[] =>
  range(steps + 1)
    .map((i) => radians(from + ((to - from) * i) / steps))
    .map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)])

/** Turns a profile of (radius, z) about z. */
const turned = (profile: Point[], segments = 64): Manifold => new CrossSection([profile], 'EvenOdd').revolve(segments)

/** A drafted post from `root` to `tip`, either way along z, thinner at the tip. */
function post([x, y]: Point, radius: number, root: number, tip: number, segments = 24): Manifold {
  const atRoot = radius + DRAFT * Math.abs(tip - root)
  return turned([[0, root], [atRoot, root], [radius, tip], [0, tip]], segments).translate([x, y, 0]) // prettier-ignore
}

const corners = (x: number, y: number): Point[] => [[x, y], [-x, y], [-x, -y], [x, -y]] // prettier-ignore

/** A drafted box from z = 0 up, with round corners about (±x, ±y) and a fillet around its top. */
function dome(x: number, y: number, radius: number, height: number, fillet: number): Manifold {
  const profile: Point[] = [[radius + DRAFT * height, 0], ...arc([radius - fillet, height - fillet], fillet, 2, 90, 4)]
  const ring = (r: number): Point[] => corners(x, y).flatMap((centre, k) => arc(centre, r, 90 * k, 90 * k + 90, 7))
  // A prism with the right rings of vertices, each moved to its place.
  const unitRing = ring(1)
  return new CrossSection([unitRing]).extrude(profile.length - 1, profile.length - 2).warp((p) => {
    const [r, z] = profile[Math.round(p[2])]
    const gaps = unitRing.map(([u, v]) => Math.hypot(u - p[0], v - p[1]))
    ;[p[0], p[1]] = ring(r)[gaps.indexOf(Math.min(...gaps))]
    p[2] = z
  })
}

function lid(): Manifold {
  const shell = dome(32, 19, 8, 14, 4).subtract(dome(32, 19, 6, 13, 2).translate([0, 0, -1]))
  const screws = corners(30, 17)
  const slot = (x: number): Manifold => Solid.hull([-8, 8].map((y) => post([x, y], 1.1, 11, 15, 16)))
  return Solid.difference([
    Solid.union([shell, ...screws.map((at) => post(at, 3.2, 13, 3))]),
    ...screws.map((at) => post(at, 1.3, 2, 15, 16)),
    ...[6, 11, 16, 21].map(slot),
    post([-14, 0], 7, 11, 15, 40),
  ])
}

function knob(): Manifold {
  const body = turned([[0, 0], [20, 0], [19.9, 2], [16, 4], ...arc([12, 17], 3, 4, 85), [0, 20.6]], 96) // prettier-ignore
  const flute = Solid.hull([
    Solid.sphere(3, 20).translate([17.6, 0, 7.5]),
    Solid.sphere(3, 20).translate([16.4, 0, 25]),
  ])
  const hollow = turned([[5, -1], [12.8, -1], ...arc([10.2, 16], 1.5, 4, 90, 3), [5.6, 17.5]], 48) // prettier-ignore
  const shaft = post([0, 0], 3, -1, 14, 32).trimByPlane([-1, 0, -DRAFT], -2)
  return Solid.difference([body, hollow, shaft, ...range(10).map((i) => flute.rotate([0, 0, 36 * i]))])
}

function cup(): Manifold {
  const outside: Point[] = [[0, 0], ...arc([20, 5], 5, -90, -5), [29.4, 55]] // prettier-ignore
  const inside: Point[] = [[27, 55], ...arc([20, 5], 2.6, -5, -90), [0, 2.4]] // prettier-ignore
  const hole = post([0, 0], 6, 35, 20, 40).rotate([90, 0, 0]).translate([0, 0, 34])
  return turned([...outside, ...inside]).subtract(hole)
}

function spool(): Manifold {
  const half: Point[] = [...arc([15, 12], 2, 180, 93, 4), ...arc([26, 15.8], 1.2, -87, 90, 6), [0, 17]]
  const body = turned([...half.map(([r, z]): Point => [r, -z]).reverse(), ...half])
  return body.rotate([0, 90, 0])
}

function snapBox(): Manifold {
  const shell = dome(22, 13, 5, 20, 3).subtract(dome(22, 13, 3, 19, 1).translate([0, 0, -1]))
  // A ledge with a lead-in ramp, on the inside of a long wall.
  const ledge = new CrossSection([[[17.4, 2], [17.4, 7], [14.9, 7], [14.9, 6]]]) // prettier-ignore
  const hook = ledge.extrude(10, 0, 0, [1, 1], true).rotate([90, 0, 90])
  return Solid.union([shell, hook, hook.rotate([0, 0, 180])])
    .rotate([180, 0, 0])
    .translate([0, 0, 20])
}

/** Spheres that melt into one another. */
function duck(): Manifold {
  // prettier-ignore
  const blobs: [Vec3, number][] = [
    [[6, 0, 13], 14], [[-8, 0, 13], 13], [[-19, 0, 19], 6.5], [[-24, 0, 24], 3], [[13, 0, 34], 10],
    [[25, 1.8, 33], 1.2], [[25, -1.8, 33], 1.2], [[-3, 9, 14], 7], [[-3, -9, 14], 7],
  ]
  const body = Solid.levelSet(blended(blobs, 2.6), { min: [-36, -24, -8], max: [36, 24, 52] }, 2, 0, 0.005)
  return body.trimByPlane([0, 0, 1], 1.5).translate([0, 0, -1.5])
}

/** Positive inside the balls, which run together over about `blend` mm. */
const blended =
  (balls: [Vec3, number][], blend: number) =>
  (p: Vec3): number =>
    blend * Math.log(balls.reduce((sum, [at, r]) => sum + Math.exp((r - distance(p, at)) / blend), 0))

function piglet(): Manifold {
  const legs = [-12, 11].flatMap((x) =>
    [-1, 1].flatMap((side) => [3, 7, 11].map((z): [Vec3, number] => [[x, side * (10 - z / 4), z], 3])),
  )
  const ears = [-1, 1].flatMap((side) =>
    [0, 1].map((k): [Vec3, number] => [[20 + 2 * k, side * (7 + 3 * k), 35 + 3 * k], 2.5 - k]),
  )
  // prettier-ignore
  const trunk: [Vec3, number][] = [[[-8, 0, 23], 12], [[6, 0, 23], 12], [[20, 0, 27], 9], [[30, 0, 25], 4], [[-20.5, 0, 28.5], 1.5]]
  const body = Solid.levelSet(
    blended([...trunk, ...legs, ...ears], 1.5),
    { min: [-32, -20, -6], max: [40, 20, 46] },
    1.7,
    0,
    0.005,
  )
  return body.trimByPlane([0, 0, 1], 1).translate([0, 0, -1]).asOriginal().simplify(0.002)
}

/** A round bar along `path`, which runs from 0 to 1 in the plane y = 0. */
function bar(path: (u: number) => Point, radius: number, steps: number): Manifold {
  return CrossSection.circle(radius, 24)
    .extrude(steps, steps - 1)
    .warp((p) => {
      const [[x, z], [aheadX, aheadZ]] = [0, 1e-6].map((du) => path(Math.round(p[2]) / steps + du))
      const lean = Math.atan2(aheadX - x, aheadZ - z)
      ;[p[0], p[2]] = [x + p[0] * Math.cos(lean), z - p[0] * Math.sin(lean)]
    })
}

function nozzleBlock(): Manifold {
  const bore = bar((u) => [-12 * Math.cos(Math.PI * Math.min(1, Math.max(0, 2 * u - 0.6))), 84 * u - 2], 4, 60)
  return Solid.cube([44, 20, 80]).translate([-22, -10, 0]).subtract(bore)
}

function manifold(): Manifold {
  const pipes = (radius: number, past: number): Manifold => {
    const lean = (u: number): number => radians(48 + (40 + past) * u)
    const arm = bar(
      (u) => [55 * (Math.cos(lean(0)) - Math.cos(lean(u))), 35 + 55 * (Math.sin(lean(u)) - Math.sin(lean(0)))],
      radius,
      16,
    )
    const trunk = turned([[0, -past], [radius + 1, -past], ...arc([0, 35], radius + 1, 0, 90, 6)], 24)
    return Solid.union([trunk, ...range(3).map((i) => arm.translate([0, 0.02, 0]).rotate([0, 0, 120 * i]))])
  }
  // Where the arms meet, the booleans leave slivers, which float32 would flatten.
  return pipes(5, 0).subtract(pipes(3.5, 1)).asOriginal().simplify(0.002)
}

// prettier-ignore
const SAMPLES: [file: string, title: string, description: string, build: () => Manifold][] = [
  ['enclosure-lid.step', 'Enclosure lid', 'Drafted and filleted, with screw bosses, vents and a button hole. Two halves with shut-offs.', lid],
  ['knob.3mf', 'Fluted knob', 'Cored out, with a flat on its shaft hole. Two halves.', knob],
  ['spool.3mf', 'Spool', 'Its flanges lock along the axis, so the mold opens across it.', spool],
  ['cup-with-side-hole.3mf', 'Cup with a side hole', 'The hole is an undercut that needs a slide.', cup],
  ['snap-box.stl', 'Box with snap hooks', 'Two hooks inside its walls are undercuts that no slide can reach from outside.', snapBox],
  ['duck.3mf', 'Duck', 'An organic shape for casting, milling or printing.', duck],
  ['piglet.3mf', 'Piglet', 'A sculpture whose legs and ears lock any two halves. For a mold of several pieces.', piglet],
  ['painted-duck.ply', 'Painted duck', 'Four colours, to be printed apart and pushed together.', duck],
  ['nozzle-block.3mf', 'Nozzle block', 'Its bore bends twice, and no support could be taken out of it. For multi-axis printing.', nozzleBlock],
  ['pipe-manifold.3mf', 'Pipe manifold', 'Three bent arms on one trunk. For five-axis printing.', manifold],
]

const folder = new URL('../resources/samples/', import.meta.url)
mkdirSync(folder, { recursive: true })
for (const [file, title, , build] of SAMPLES) {
  const solid = { name: title, role: 'part' as const, colour: PALETTE.grey, mesh: toMesh(build()) }
  const write = file.endsWith('.step') ? writeStep : write3mf
  const writeMesh = { stl: writeStl, ply: paintedDuck }[file.slice(-3)]
  writeFileSync(new URL(file, folder), writeMesh?.(solid.mesh) ?? write([solid], title))
}
const index = SAMPLES.map(([file, title, description]) => ({ file, title, description }))
writeFileSync(new URL('samples.json', folder), JSON.stringify(index, null, 2) + '\n')
