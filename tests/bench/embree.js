// The native baseline, compiled into a temporary folder where its source, a C compiler and Embree 3 exist.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeStl } from '../../src-worker/formats/stl'
import { fromProject } from './parts'

/** `{ sweep(mesh, directions) }`, or `{ absent }` with the reason. */
export function buildEmbree() {
  const source = fromProject('../shared/baseline/embree-sweep.c')
  if (!existsSync(source)) return { absent: "the baseline's source is not beside the project" }
  const folder = mkdtempSync(join(tmpdir(), 'moldwright-bench-'))
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
  const [program, stl] = [join(folder, 'embree-sweep'), join(folder, 'part.stl')]
  const compiled = spawnSync('cc', ['-O3', '-march=native', source, '-lembree3', '-lm', '-o', program])
  if (compiled.status !== 0) return { absent: 'it needs a C compiler and Embree 3 (libembree-dev)' }
  return {
    sweep(mesh, directions) {
      writeFileSync(stl, writeStl(mesh))
      const { status, stdout, stderr } = spawnSync(program, [stl, String(directions)], { encoding: 'utf8' })
      if (status !== 0) throw new Error(`The Embree baseline failed: ${stderr}`)
      const { seconds, undercutAreas } = JSON.parse(stdout)
      return { ms: 1000 * seconds, areas: undercutAreas }
    },
  }
}
