// Takes one piece off a skin: its paint, the hidden faces that go with it, and the sheet that closes both sides.
import { seededRandom } from '../../../geometry/scalar'
import { along, dot, negate, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { joinedMeshes, subMesh, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { distanceTo, ROUGHLY } from '../../../mesh/nearest'
import { surfaceSamples } from '../../../mesh/samples'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { casterOf } from '../../../spatial/caster-of'
import { claimOf } from './claim'
import { sheetOf, type Sheet, type SheetRules } from './sheet'
import { byArea, cutAlong, HIDDEN, lumpsOf, maskOf, trianglesWhere, type Skin } from './skin'
import type { Size, View } from './view'

/**
 * The share of the part's area that may be thinner than the tolerance on one piece. The verifier allows 0.7%, and measures
 * by another method at other points, so this leaves room for the scatter of both.
 */
const MOST_FINS = 0.005
/** Per area of the part. */
const FIN_RAYS = 12_000
const FIN_SEED = 7
/** What an area of paint on the wrong side of a new seam costs, against 1 for a hidden face. */
const SEAM_WEIGHT = 4
/** What an area of hidden faces costs if it holds a piece back, and the share of them up to which that is avoided. */
const WAITING = 1e3
const FEW_WAITING = 0.05
/** Faces that made a body of their own are wished to the other side this strongly, and the cut is tried again. */
const STRAY = 1e4
const ATTEMPTS = 4

export interface Settings extends Size {
  wall: number
  slope: number
  /** Per colour that must stay one piece: the paths that join its regions, as collapsed triangles. */
  links: Map<number, Mesh>
}

export interface Piece {
  mesh: Mesh
  colour: number
  direction: Vec3
  /** Lines along which its region was split. */
  seams: Vec3[][]
}

export interface Peeled {
  piece: Piece
  rest: Skin
}

/** `scattered`: the piece would be several bodies. */
export type Failure = 'scattered' | 'failed'

/**
 * Prepares to peel the triangles `own`, and returns the function that tries it in a view. With `region`, they are one
 * side of a new seam through that region, and the seam may give way where it must.
 */
export function peelerOf(
  skin: Skin,
  own: number[],
  settings: Settings,
  region?: number[],
): (view: View) => Peeled | Failure {
  const colour = skin.colours[own[0]]
  const [isOwn, inRegion] = [maskOf(skin, own), maskOf(skin, region ?? [])]
  const others = trianglesWhere(skin, (t) => !isOwn[t] && skin.colours[t] !== HIDDEN)
  const linksOf = (isMine: boolean): Mesh[] =>
    [...settings.links].flatMap(([linked, paths]) =>
      (linked === colour) === isMine && skin.colours.includes(linked) ? [paths] : [],
    )
  const toOwn = distanceTo(joinedMeshes([subMesh(skin.mesh, own), ...linksOf(true)]), ROUGHLY)
  const toOthers = distanceTo(joinedMeshes([subMesh(skin.mesh, others), ...linksOf(false)]), ROUGHLY)
  const affinity = (p: Vec3): number => Math.min(toOthers(...p), settings.diagonal) - toOwn(...p)

  // Hidden faces go to the nearest paint, and are cut where that changes.
  const isHidden = Uint8Array.from(skin.colours, (each) => Number(each === HIDDEN))
  const level = new Float64Array(vertexCount(skin.mesh)).fill(NaN)
  skin.mesh.triangles.forEach((v, h) => {
    if (isHidden[Math.floor(h / 3)] && Number.isNaN(level[v])) level[v] = affinity(vectorAt(skin.mesh.positions, v))
  })
  const cut = cutAlong(skin, isHidden, level)
  const wished = Float64Array.from(cut.sources, (source, t) => {
    if (isHidden[source]) return cut.above[t] ? 1 : -1
    return (isOwn[source] ? 1 : -1) * (inRegion[source] ? SEAM_WEIGHT : Infinity)
  })

  const rules = (view: View): SheetRules => ({
    ...settings,
    affinity: (p) => affinity(view.outOf(p)),
    spacing: settings.diagonal / 60,
    noise: 2e-7 * settings.diagonal,
  })

  return (view) => {
    const plan = view.meshOf(cut.mesh)
    const wishes = withoutWaiting(cut, wished, view.direction)
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const taken = claimOf(plan, wishes, settings)
      if (!taken?.some((isTaken, t) => isTaken && cut.colours[t] === colour)) return 'failed'
      const sheet = sheetOf(plan, taken, rules(view))
      if (!sheet) return 'failed'
      const [piece, rest] = [1, 0].map((side) => closedSide(cut, taken, side, sheet, view))
      const [lumps, left] = [piece, rest].map(({ mesh, faces }) =>
        lumpsOf(mesh).map((lump) => lump.flatMap((t) => faces[t] ?? [])),
      )
      const isBare = (lump: number[]): boolean => lump.every((t) => cut.colours[t] === HIDDEN)
      // Paint may stay behind only if its region is being split.
      const loose = region ? byArea(cut, lumps).slice(0, -1) : lumps.filter(isBare)
      const orphans = left.filter(isBare)
      if (lumps.length - loose.length > 1) return 'scattered'
      if (loose.length + orphans.length === 0) {
        if ([piece, rest].some(({ mesh }) => hasFins(mesh, settings))) return 'failed'
        const seams = region ? seamLines(cut, taken) : []
        return { piece: { mesh: piece.mesh, colour, direction: view.direction, seams }, rest }
      }
      for (const t of loose.flat()) wishes[t] = -STRAY
      for (const t of orphans.flat()) wishes[t] = STRAY
    }
    return 'failed'
  }
}

/** A hidden face that points the way out makes its piece wait for the one that covers it. A few are better left. */
function withoutWaiting({ mesh, colours }: Skin, wishes: Float64Array, direction: Vec3): Float64Array {
  const { normals, areas } = facetsOf(mesh)
  const waits = (t: number): boolean => colours[t] === HIDDEN && dot(vectorAt(normals, t), direction) > 1e-6
  const wishedArea = (test: (t: number) => boolean): number =>
    areas.reduce((sum, area, t) => (wishes[t] > 0 && test(t) ? sum + area : sum), 0)
  const areFew = wishedArea(waits) < FEW_WAITING * wishedArea((t) => colours[t] === HIDDEN)
  return wishes.map((wish, t) => (areFew && waits(t) ? wish - WAITING : wish))
}

/** The faces on one side of the sheet, closed by it: 1 is the piece and 0 the rest. `faces` are their numbers in `skin`. */
function closedSide(
  skin: Skin,
  taken: Uint8Array,
  side: number,
  { mesh: sheet, border }: Sheet,
  view: View,
): Skin & { faces: number[] } {
  const first = vertexCount(skin.mesh) - border.length
  const positions = new Float64Array(3 * first + sheet.positions.length)
  positions.set(skin.mesh.positions)
  for (let v = border.length; v < vertexCount(sheet); v++)
    positions.set(view.outOf(vectorAt(sheet.positions, v)), 3 * (first + v))

  const faces = trianglesWhere(skin, (t) => taken[t] === side)
  const triangles = new Uint32Array(3 * faces.length + sheet.triangles.length)
  faces.forEach((t, i) => triangles.set(vectorAt(skin.mesh.triangles, t), 3 * i))
  triangles.set(
    (side ? sheet.triangles.toReversed() : sheet.triangles).map((v) => border[v] ?? first + v),
    3 * faces.length,
  )
  const colours = new Int32Array(triangleCount({ positions, triangles })).map(
    (_, i) => skin.colours[faces[i]] ?? HIDDEN,
  )
  return { mesh: subMesh({ positions, triangles }, [...colours.keys()]), colours, faces }
}

/** The edges with one colour on both sides of which only one leaves, chained into lines. */
function seamLines({ mesh, colours }: Skin, taken: Uint8Array): Vec3[][] {
  const { positions, triangles } = mesh
  const onward = new Map<number, number[]>()
  twinsOf(mesh).forEach((twin, h) => {
    const [t, u] = [h, twin].map(triangleOfHalfEdge)
    if (taken[t] && !taken[u] && colours[t] === colours[u] && colours[t] !== HIDDEN)
      onward.set(triangles[h], [...(onward.get(triangles[h]) ?? []), triangles[twin]])
  })
  const reached = new Set([...onward.values()].flat())
  const lines: Vec3[][] = []
  // Open lines first, from their starts; what then remains is loops.
  for (const start of [...onward.keys()].sort((a, b) => Number(reached.has(a)) - Number(reached.has(b)))) {
    while (onward.get(start)!.length) {
      const line: Vec3[] = []
      for (let v: number | undefined = start; v !== undefined; v = onward.get(v)?.pop())
        line.push(vectorAt(positions, v))
      lines.push(line)
    }
  }
  return lines
}

/** A point is on a fin if a ray into the material leaves it again within the tolerance. */
function hasFins(mesh: Mesh, { tolerance, area }: Size): boolean {
  const share = areaOf(mesh) / area
  const count = Math.ceil(FIN_RAYS * Math.min(share, 10))
  // Rays start a little under the surface, so that they do not meet their own triangle.
  const start = tolerance / 1000
  const thin = surfaceSamples(mesh, count, seededRandom(FIN_SEED)).filter(({ point, normal }) =>
    casterOf(mesh).blocked(along(point, normal, -start), negate(normal), tolerance - start),
  )
  return (share * thin.length) / count > MOST_FINS
}
