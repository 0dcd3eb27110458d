// Windows refuses to rename over a file that another program has open. The refusals here are simulated.
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { rename } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { writeAtomically } from '../../src-main/files/disk'
import { writeResultFolder } from '../../src-main/files/result-folder'

vi.mock('node:fs/promises', async (original) => {
  const real = await original()
  return { ...real, rename: vi.fn(real.rename) }
})
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }))

afterEach(() => (vi.unstubAllGlobals(), rename.mockReset()))

/** Returns the path of an earlier save. Each rename is refused `times` times before it goes through. */
function heldOn(platform, code, times) {
  vi.stubGlobal('process', Object.create(process, { platform: { value: platform } }))
  const real = rename.getMockImplementation()
  let calls = 0
  rename.mockImplementation((...paths) =>
    calls++ % (times + 1) < times ? Promise.reject(Object.assign(new Error(code), { code })) : real(...paths),
  )
  const path = join(mkdtempSync(join(tmpdir(), 'held-')), 'a.moldwright')
  writeFileSync(path, 'old')
  return path
}

test.each(['EPERM', 'EACCES', 'EBUSY'])('a save and an export outlast %s on Windows', async (code) => {
  const path = heldOn('win32', code, 3)
  await writeAtomically(path, 'new')
  await writeResultFolder(`${path}-out`, [{ name: 'core.stl', bytes: Buffer.from('core') }])
  expect([path, join(`${path}-out`, 'core.stl')].map((file) => readFileSync(file, 'utf8'))).toEqual(['new', 'core'])
})

test('a file that stays held is named, and keeps its contents', async () => {
  const path = heldOn('win32', 'EPERM', 1000)
  await expect(writeAtomically(path, 'new')).rejects.toThrow(`Cannot write ${path}: another program holds it open`)
  expect([readFileSync(path, 'utf8'), readdirSync(join(path, '..'))]).toEqual(['old', ['a.moldwright']])
})

test('elsewhere a refusal is final', async () => {
  await expect(writeAtomically(heldOn('linux', 'EPERM', 1), 'new')).rejects.toThrow('permission is denied')
})
