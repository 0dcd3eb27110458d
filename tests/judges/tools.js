// Outside programs' opinions of our files.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

function runWith(files, program, args) {
  const cwd = mkdtempSync(join(tmpdir(), 'moldwright-judge-'))
  try {
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes)
    return execFileSync(program, args, { cwd, encoding: 'utf8', timeout: 280_000, maxBuffer: 2 ** 28 })
  } catch (error) {
    throw error.code === 'ENOENT' ? new Error(`${program} is not installed: see docs/export.md.`) : error
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

const DRAW_SCRIPT = `pload MODELING DATAEXCHANGE
testreadstep in.step shape
compound shape all
foreach solid [explode all so] {
  regexp {Mass *: *(\\S+)} [vprops $solid 1e-6 -full] - volume
  set faces [explode $solid f]
  set flat [llength [lmap face $faces { mksurface under $face; if {[string match *Plane* [dump under]]} { set face } else continue }]]
  puts "SOLID $volume [string match {*seems to be valid*} [checkshape $solid]] [llength $faces] $flat"
}
`

/** The solids that OpenCascade finds in a STEP file. */
export function occtSolids(step) {
  const output = runWith({ 'in.step': step, 'judge.tcl': DRAW_SCRIPT }, 'occt-draw', ['-b', '-f', 'judge.tcl'])
  return [...output.matchAll(/^SOLID (\S+) (\d) (\d+) (\d+)/gm)].map(([, volume, valid, faces, flat]) => ({
    volume: Number(volume),
    valid: valid === '1',
    faces: Number(faces),
    curved: faces - flat,
  }))
}

const ADMESH_FAULTS =
  /(Total disconnected facets|Degenerate facets|Edges fixed|Facets (?:removed|added|reversed)|Backwards edges) *: *(\d+)/g

/** What admesh had to mend, by name, and the volume that it measures. */
export function admesh(stl) {
  const output = runWith({ 'in.stl': stl }, 'admesh', ['in.stl'])
  const counts = [...output.matchAll(ADMESH_FAULTS)]
  if (counts.length !== 7) throw new Error(`admesh said something else:\n${output}`)
  return {
    faults: counts.filter(([, , count]) => count !== '0').map(([line]) => line),
    normalsFixed: Number(/Normals fixed *: *(\d+)/.exec(output)[1]),
    volume: Number(/Volume *: *(\S+)/.exec(output)[1]),
  }
}

/** What PrusaSlicer says of each object of a 3MF file. */
export function prusaObjects(threeMf) {
  const output = runWith({ 'in.3mf': threeMf }, 'prusa-slicer', ['--datadir', 'settings', '--info', 'in.3mf'])
  const fieldsOf = (block) =>
    Object.fromEntries([...block.matchAll(/^(\w+) = +(\S+)/gm)].map(([, key, value]) => [key, value]))
  return output
    .split(/^\[.*\.3mf\]$/m)
    .slice(1)
    .map(fieldsOf)
}

const EZDXF_SCRIPT = `import json, ezdxf
drawing = ezdxf.readfile('in.dxf')
audit = drawing.audit()
print(json.dumps({
  'version': drawing.acad_release,
  'unit': ezdxf.units.decode(drawing.units),
  'faults': [fault.message for fault in audit.errors + audit.fixes],
  'polylines': [
    {'layer': line.dxf.layer, 'flat': line.is_2d_polyline, 'closed': line.is_closed, 'points': [p.xyz for p in line.points()]}
    for line in drawing.modelspace()
  ],
}))
`

/** What ezdxf finds in a DXF file, and what its audit objects to. Debian installs it for its own Python. */
export const ezdxf = (dxf) => JSON.parse(runWith({ 'in.dxf': dxf }, '/usr/bin/python3', ['-c', EZDXF_SCRIPT]))
