// A result's curves as lines.
import { Color, Group, LineBasicMaterial, LineSegments, type BufferGeometry, type Material, type Plane } from 'three'
import { LineMaterial } from 'three/addons/lines/LineMaterial.js'
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js'
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js'
import { PALETTE, sub, type LegendEntry } from '../../src-worker/api'
import { pointBetween, type Stage } from './stage'
import { geometryOf } from './surface'

/** Wide lines cost six triangles a segment: too much for a tool path. */
const MAX_WIDE_SEGMENTS = 20_000

const BY_KIND: Record<string, string> = { 'parting-line': '#d1117a', 'shut-off': '#6a3df0', 'open-edge': PALETTE.red }
const IN_TURN = ['#d1117a', PALETTE.blue, '#6a3df0', PALETTE.red]

/** An entry per kind of curve. */
export function curveLegend(curves: Stage['curves']): (LegendEntry & { kind: string })[] {
  return [...new Set(curves.map(({ kind }) => kind))].map((kind, i) => ({
    kind,
    label: kind
      .replaceAll('-', ' ')
      .replace(/^./, (letter) => letter.toUpperCase())
      .replace('Shut off', 'Shut-off'),
    colour: Object.hasOwn(BY_KIND, kind) ? BY_KIND[kind] : IN_TURN[i % IN_TURN.length],
  }))
}

export class CurvesView extends Group {
  private readonly owned: (BufferGeometry | Material)[] = []

  constructor({ curves, frame }: Stage, clippingPlanes: Plane[]) {
    super()
    const first = curves.find(({ points }) => points.length > 0)
    if (!first) return
    const origin = pointBetween(first.frame, frame, first.points[0])
    this.position.set(...origin)
    for (const { kind, colour } of curveLegend(curves)) {
      const ends: number[] = []
      for (const curve of curves.filter((other) => other.kind === kind)) {
        const points = curve.points.map((point) => sub(pointBetween(curve.frame, frame, point), origin))
        for (let i = 0; i < points.length - Number(!curve.closed); i++)
          ends.push(...points[i], ...points[(i + 1) % points.length])
      }
      const style = { color: new Color(colour), clippingPlanes }
      const lines =
        ends.length > 6 * MAX_WIDE_SEGMENTS
          ? new LineSegments(geometryOf(new Float32Array(ends)), new LineBasicMaterial(style))
          : new LineSegments2(
              new LineSegmentsGeometry().setPositions(ends),
              new LineMaterial({
                ...style,
                linewidth: 2.5,
                transparent: true,
                polygonOffset: true,
                polygonOffsetUnits: -4000,
              }),
            )
      lines.renderOrder = 2
      this.owned.push(lines.geometry, lines.material)
      this.add(lines)
    }
  }

  free(): void {
    for (const owned of this.owned) owned.dispose()
  }
}
