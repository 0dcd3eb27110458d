import { pointOutOf } from '../../../geometry/frame'
import { utf8 } from '../../../formats/write/text'
import type { Design } from './design'
import { WALLS } from './lattice'

const HEAD = 'wall,row,column,role,depth_mm,tip_x_mm,tip_y_mm,tip_z_mm,row_slope,column_slope'

/** Spelt out, as a spreadsheet would take `+x` for a formula. */
export const wallName = (wall: number): string => `${WALLS[wall][1]}-${wall & 1 ? 'minus' : 'plus'}`

/** Every pin, idle ones too, as CSV. Tips are in the result's frame. */
export function pinTable({ lattice, units, width }: Design): Uint8Array {
  const rows = lattice.pins.map((pin) => {
    const tip = pointOutOf(units, lattice.pointOf(pin, pin.depth))
    const numbers = [pin.depth * width, ...tip, ...(pin.slope ?? [0, 0])].map((x) => Number(x.toFixed(6)))
    return [wallName(pin.wall), pin.row, pin.column, pin.role, ...numbers].join(',')
  })
  return utf8([HEAD, ...rows, ''].join('\r\n'))
}
