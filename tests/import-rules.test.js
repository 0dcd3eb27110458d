// Each import rule is shown to fail on a small tree that breaks it, and to pass what it should allow.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, posix } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root, toolPath } from '../scripts/tools.js'

const LAYERS = ['jobs', 'methods/mold', 'fabrication', 'design', 'result', 'solid', 'mesh']
const engine = (path) => `src-worker/${path}`

// Each case: a folder, what a file in it imports, and the rule that this breaks.
const CASES = [
  ...LAYERS.slice(1).flatMap((lower, i) => [
    [engine(lower), engine(`${LAYERS[i]}/a.ts`), 'layers'],
    [engine(LAYERS[i]), engine(`${lower}/a.ts`), undefined],
  ]),
  [engine('geometry'), engine('api.ts'), 'layers'],
  [engine('spatial'), engine('visibility/a.ts'), 'layers'],
  [engine('formats'), engine('project/a.ts'), undefined],
  [engine('design'), engine('helpers/a.ts'), 'known-layer'],
  [engine('jobs'), engine('methods/mill/shared.ts'), 'known-command'],
  [engine('methods/mill/rough'), engine('methods/mill/rough-cut/a.ts'), 'commands-apart'],
  [engine('methods/study/analyse'), engine('methods/mold/a.ts'), 'commands-apart'],
  [engine('methods/mold'), engine('methods/print/split/a.ts'), 'commands-apart'],
  [engine('methods/mill/rough/library'), engine('methods/mill/rough/a.ts'), undefined],
  [engine('jobs'), 'src-main/a.ts', 'engine-without-host'],
  [engine('jobs'), 'src-renderer/a.ts', 'engine-without-host'],
  [engine('formats'), 'node:fs/promises', 'engine-without-disk'],
  [engine('formats'), 'fs', 'engine-without-disk'],
  [engine('jobs'), 'node:worker_threads', undefined],
  ['src-renderer', engine('mesh/a.ts'), 'renderer-by-contract'],
  ['src-renderer', engine('api.ts'), undefined],
  ['src-renderer', engine('design/details-schema.ts'), undefined],
  ['src-renderer', 'src-main/a.ts', 'renderer-in-sandbox'],
  ['src-renderer', 'node:path', 'renderer-in-sandbox'],
  ['src-renderer', 'electron', 'renderer-in-sandbox'],
  [engine('jobs'), 'electron', 'engine-without-host'],
  ['src-main', './missing', 'resolvable'],
].map(([folder, target, rule], i) => ({ file: `${folder}/case-${i}.ts`, target, rule }))

let folder, violations
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'import-rules-'))
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), text)
  }
  write('node_modules/electron/index.js', '')
  for (const { file, target } of CASES) {
    const isFile = target.endsWith('.ts')
    if (isFile) write(target, 'export type A = number\n')
    const name = isFile ? `./${posix.relative(posix.dirname(file), target).slice(0, -3)}` : target
    write(file, `import type { A } from '${name}'\nexport type B = A\n`)
  }
  const flags = ['--config', join(root, '.dependency-cruiser.js'), '--output-type', 'json']
  const command = [toolPath('dependency-cruiser', 'depcruise'), 'src-main', 'src-renderer', 'src-worker', ...flags]
  violations = JSON.parse(spawnSync(process.execPath, command, { cwd: folder }).stdout).summary.violations
})
afterAll(() => rmSync(folder, { recursive: true }))

test.each(CASES)('$file importing a type of $target breaks: $rule', ({ file, rule }) => {
  expect(violations.filter(({ from }) => from === file).map(({ rule }) => rule.name)).toEqual(rule ? [rule] : [])
})
