// PrusaSlicer as an outside judge of how much support a pose needs.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeStl } from '../../src-worker/formats/stl'

const FILAMENT_SECTION = (Math.PI * 1.75 ** 2) / 4

/** Its defaults, but for supports at 45°, coarse layers, no infill and a plate that holds anything. */
const SETTINGS = `support_material = 1
support_material_threshold = 45
layer_height = 0.3
first_layer_height = 0.3
fill_density = 0%
skirts = 0
filament_diameter = 1.75
use_relative_e_distances = 1
layer_gcode = G92 E0
bed_shape = 0x0,1000x0,1000x1000,0x1000
max_print_height = 1000
threads = 1
`

export const hasSlicer = () => !spawnSync('prusa-slicer', ['--help']).error

/** The mm³ of filament in the support of a mesh that is built along +z. Undefined if the slicer refuses the pose. */
export function slicedSupport(mesh) {
  const cwd = mkdtempSync(join(tmpdir(), 'moldwright-slicer-'))
  try {
    writeFileSync(join(cwd, 'in.stl'), writeStl(mesh))
    writeFileSync(join(cwd, 'settings.ini'), SETTINGS)
    const args = ['--datadir', 'data', '--load', 'settings.ini', '--export-gcode', '--output', 'out.gcode', 'in.stl']
    execFileSync('prusa-slicer', args, { cwd, stdio: 'pipe', timeout: 280_000 })
    let [length, isSupport] = [0, false]
    for (const line of readFileSync(join(cwd, 'out.gcode'), 'utf8').split('\n')) {
      if (line.startsWith(';TYPE:')) isSupport = line.includes('Support material')
      else if (isSupport) length += Number(/^G1 [XY].* E([\d.]+)/.exec(line)?.[1] ?? 0)
    }
    return length * FILAMENT_SECTION
  } catch (error) {
    if (/no extrusions in the first layer/i.test(error.stderr)) return undefined
    throw error
  } finally {
    rmSync(cwd, { recursive: true })
  }
}
