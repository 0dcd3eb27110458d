// The closed position: sound solids that tile the whole and form the part.
import { seededRandom, significant } from '../geometry/scalar'
import { along, vectorAt, type Vec3 } from '../geometry/vec3'
import { areaOf, facetsOf, volumeOf } from '../mesh/measure'
import { subMesh, type Mesh } from '../mesh/mesh'
import { surfaceSamples, type SurfaceSample } from '../mesh/samples'
import { shellsOf, twinsOf } from '../mesh/topology'
import { gridOf, type PlanGrid } from '../spatial/plan-grid'
import { isPiece, type Fault, type Solid } from './result'

const SAMPLES = 4000
/** Per area of the part. */
const FIN_SAMPLES = 8000
/** Shares of the part's area. */
const MAX_FINS = 0.007
const MAX_UNFORMED = 0.0005
const MAX_FED = 0.025
/** The solids' volumes may miss the whole's by a film one tolerance thick over this share of their area. */
const MAX_FILM = 0.01
const SHOWN_POINTS = 20

interface Body extends Solid {
  grid: PlanGrid
  area: number
  volume: number
  samples: SurfaceSample[]
}

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`

export function fitFaults(whole: Mesh, solids: Solid[], tolerance: number): Fault[] {
  const random = seededRandom()
  const bodies = solids.map((solid): Body => {
    const facets = facetsOf(solid.mesh)
    return {
      ...solid,
      grid: gridOf(solid.mesh),
      area: facets.areas.reduce((sum, area) => sum + area, 0),
      volume: volumeOf(solid.mesh),
      samples: surfaceSamples(solid.mesh, SAMPLES, random, facets),
    }
  })
  const part = bodies.find(({ role }) => role === 'part')
  const unsound = bodies.flatMap((body) => [...soundnessFaults(body, part?.area ?? areaOf(whole), tolerance)])
  if (new Set(solids.map(({ name }) => name)).size < solids.length) {
    unsound.push({ check: 'solids', message: 'two solids have the same name', points: [] })
  }
  return [
    ...unsound,
    ...tilingFaults(whole, bodies, tolerance, random),
    ...(part ? cavityFaults(part, bodies, tolerance) : []),
  ]
}

function* soundnessFaults(body: Body, subjectArea: number, tolerance: number): Generator<Fault> {
  const { name, mesh, grid, samples } = body
  const fault = (message: string, points: Vec3[] = []): Fault => ({
    check: 'solids',
    message: `${name} ${message}`,
    points,
  })
  const open = twinsOf(mesh).indexOf(-1)
  if (open >= 0) yield fault('is not closed', [vectorAt(mesh.positions, mesh.triangles[open])])
  if (!(body.volume > 0)) yield fault('is empty or inside out')
  if (!isPiece(body)) return

  const shells = shellsOf(mesh)
  // A shell of negative volume is a hollow inside the piece, not another body.
  const apart =
    shells.length > 1 ? shells.map((s) => subMesh(mesh, s)).filter((s) => volumeOf(s) > -1e-6 * body.volume) : []
  if (apart.length > 1)
    yield fault(
      `is ${apart.length} separate bodies`,
      apart.map((shell) => vectorAt(shell.positions, 0)),
    )

  const isThin = ({ point, normal }: SurfaceSample): boolean => !grid.contains(along(point, normal, -tolerance))
  if (!samples.some(isThin)) return
  // Fins are a small share of a piece's area, so they are measured with more points once any are seen.
  const count = Math.ceil(Math.min(FIN_SAMPLES * (body.area / subjectArea), 10 * FIN_SAMPLES))
  const thin = surfaceSamples(mesh, count, seededRandom(2)).filter(isThin)
  const share = ((thin.length / count) * body.area) / subjectArea
  if (thin.length > 3 && share > MAX_FINS) {
    yield fault(
      `has films or feather edges on ${percent(share)} of the part's area`,
      thin.map(({ point }) => point),
    )
  }
}

/** Volumes must add up, and every probe, in bulk or beside a surface, must lie in exactly one solid. */
function* tilingFaults(whole: Mesh, bodies: Body[], tolerance: number, random: () => number): Generator<Fault> {
  const stock = gridOf(whole)
  const { min, max } = stock.bounds
  const probes = Array.from({ length: SAMPLES / 2 }, () => min.map((x, k) => x + random() * (max[k] - x)) as Vec3)
  for (const { samples } of bodies) {
    for (let i = 0; i < samples.length; i += bodies.length) {
      probes.push(along(samples[i].point, samples[i].normal, i & 1 ? 2 * tolerance : -2 * tolerance))
      probes.push(along(samples[i].point, samples[i].normal, i & 1 ? -1.5 * tolerance : 1.5 * tolerance))
    }
  }
  // A mold's pieces and voids may reach out of its block, as pins and funnels do. A split's may not.
  const isMold = bodies.some(({ role }) => role === 'part')
  const found = new Map<string, Vec3>()
  for (const p of probes) {
    const owners = bodies.filter(({ grid }) => grid.contains(p))
    const inside = stock.contains(p)
    let message: string | undefined
    if (owners.length > 1) message = `${owners.map(({ name }) => name).join(' and ')} overlap`
    else if (inside && owners.length === 0) message = 'a gap belongs to no solid'
    else if (!inside && owners.length === 1 && (!isMold || owners[0].role === 'part'))
      message = `${owners[0].name} sticks out`
    if (!message || found.has(message)) continue
    if (![stock, ...bodies.map(({ grid }) => grid)].some((grid) => grid.surfaceWithin(p, tolerance / 2)))
      found.set(message, p)
  }
  for (const [message, p] of found) yield { check: 'tiling', message, points: [p] }

  const contained = bodies.every(({ grid: { bounds } }) =>
    [0, 1, 2].every((k) => bounds.min[k] >= min[k] - tolerance && bounds.max[k] <= max[k] + tolerance),
  )
  const excess = bodies.reduce((sum, { volume }) => sum + volume, -volumeOf(whole))
  const allowed = MAX_FILM * tolerance * bodies.reduce((sum, { area }) => sum + area, 0)
  if (excess < -allowed || (contained && excess > allowed)) {
    const message = `the solids hold ${significant(Math.abs(excess))} mm³ ${excess > 0 ? 'more' : 'less'} than the whole`
    yield { check: 'tiling', message, points: [] }
  }
}

/** A piece backs the part's whole surface, but for gates and vents. */
function* cavityFaults(part: Body, bodies: Body[], tolerance: number): Generator<Fault> {
  const [unformed, fed]: Vec3[][] = [[], []]
  const others = [...bodies.filter((body) => body !== part), part]
  for (const { point, normal } of part.samples) {
    const outside = along(point, normal, tolerance)
    const owner = others.find(({ grid }) => grid.contains(outside))
    if (!owner) unformed.push(point)
    else if (owner.role === 'void') fed.push(point)
  }
  if (unformed.length > MAX_UNFORMED * SAMPLES) {
    const message = `no piece forms ${percent(unformed.length / SAMPLES)} of the part`
    yield { check: 'cavity', message, points: unformed.slice(0, SHOWN_POINTS) }
  }
  if (fed.length > MAX_FED * SAMPLES) {
    const message = `voids touch ${percent(fed.length / SAMPLES)} of the part`
    yield { check: 'cavity', message, points: fed.slice(0, SHOWN_POINTS) }
  }
}
