import { expect, test } from 'vitest'
import { writeDxf } from '../../src-worker/formats/write/dxf'
import { ezdxf } from './tools'

test.each([true, false])('ezdxf reads our curves in millimetres, and has nothing to mend (flat: %s)', (flat) => {
  const z = flat ? 0 : 2.5
  const curves = [
    { kind: 'parting-line', closed: true, points: [[0, 0, 0], [40, 0, z], [40, 30.125, 0]] },
    { kind: 'shut-off', closed: false, points: [[-1, 2, z], [3, 4, z]] },
  ] // prettier-ignore
  expect(ezdxf(writeDxf(curves, { flat }))).toEqual({
    version: 'R2000',
    unit: 'mm',
    faults: [],
    polylines: curves.map(({ kind, closed, points }) => ({ layer: kind.toUpperCase(), flat, closed, points })),
  })
})
