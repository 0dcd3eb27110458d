import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { writeAtomically } from '../../src-main/files/disk'
import { Documents } from '../../src-main/files/documents'
import { writeResultFolder } from '../../src-main/files/result-folder'

const newFolder = () => fs.mkdtempSync(join(tmpdir(), 'files-'))
const bytesOf = (text) => new TextEncoder().encode(text)
const filesOf = (texts) => Object.entries(texts).map(([name, text]) => ({ name, bytes: bytesOf(text) }))
const contentsOf = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder)
      .filter((name) => name !== '.moldwright-files.json')
      .map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  )

describe('a result folder', () => {
  test("loses the earlier run's files, and keeps those that the user added or edited", async () => {
    const folder = newFolder()
    await writeResultFolder(folder, filesOf({ 'core.stl': 'a', 'slide-1.stl': 'b', 'result.json': 'ok' }))
    fs.writeFileSync(join(folder, 'notes.txt'), 'mine')
    fs.writeFileSync(join(folder, 'slide-1.stl'), 'reworked')
    await writeResultFolder(folder, filesOf({ 'result.json': 'infeasible' }))
    expect(contentsOf(folder)).toEqual({ 'notes.txt': 'mine', 'slide-1.stl': 'reworked', 'result.json': 'infeasible' })
  })

  test("replaces a user's file only when told to", async () => {
    const folder = newFolder()
    fs.writeFileSync(join(folder, 'part.stl'), 'the CAD export')
    const files = filesOf({ 'core.stl': 'a', 'part.stl': 'b' })
    await expect(writeResultFolder(folder, files)).rejects.toThrow('part.stl is in the way')
    expect(contentsOf(folder)).toEqual({ 'part.stl': 'the CAD export' })
    await writeResultFolder(folder, files, true)
    expect(contentsOf(folder)).toEqual({ 'core.stl': 'a', 'part.stl': 'b' })
  })

  test('takes no name that leads out of it', async () => {
    await expect(writeResultFolder(join(newFolder(), 'out'), filesOf({ '../a.stl': 'a' }))).rejects.toThrow(
      'would leave its folder',
    )
  })
})

describe('a save', () => {
  const SIZE = 2 ** 22
  const saver = (path, loop) => [
    '--import=tsx',
    '--input-type=module',
    '--eval',
    `import { writeAtomically } from ${JSON.stringify(new URL('../../src-main/files/disk.ts', import.meta.url))}
     for (let n = 1; n <= ${loop}; n++) {
       await writeAtomically(${JSON.stringify(path)}, new Uint8Array(${SIZE}).fill(n))
       console.log(n)
     }`,
  ]

  test('is whole at every moment, and after its process is killed', async () => {
    const path = join(newFolder(), 'a.moldwright')
    const expectWhole = () => {
      const bytes = fs.readFileSync(path)
      expect(bytes.equals(Buffer.alloc(SIZE, bytes[0]))).toBe(true)
      return bytes[0]
    }
    const child = spawn(process.execPath, saver(path, 250))
    const ended = once(child, 'exit')
    await once(child.stdout, 'data')
    // On Windows no rename gets through while the file is being read, so the reader leaves gaps.
    while (expectWhole() < 6) await sleep(process.platform === 'win32' ? 25 : 0)
    child.kill('SIGKILL')
    await ended
    expectWhole()
  })

  test.skipIf(process.platform === 'win32')(
    'that runs out of room leaves the previous one, and no litter',
    async () => {
      const folder = newFolder()
      const path = join(folder, 'a.moldwright')
      await writeAtomically(path, 'previous')
      const { stderr } = spawnSync('sh', ['-c', 'ulimit -f 2048; exec "$@"', 'sh', process.execPath, ...saver(path, 1)])
      expect(String(stderr)).toContain('Cannot write')
      expect(contentsOf(folder)).toEqual({ 'a.moldwright': 'previous' })
    },
  )
})

test("the desktop's page reaches only files that the user chose, and never saves over a CAD file", async () => {
  const folder = newFolder()
  const [list, cad, other, project] = ['recent.json', 'lid.step', 'other.moldwright', 'lid.moldwright'].map((name) =>
    join(folder, name),
  )
  for (const path of [cad, other]) fs.writeFileSync(path, 'theirs')
  const documents = new Documents(list)
  expect(await documents.remember(cad)).toBeUndefined()
  await expect(documents.open(other)).rejects.toThrow('not among the recent files')
  for (const place of [cad, other])
    expect(await documents.save(bytesOf('x'), place, async () => undefined)).toBeUndefined()

  const { place } = await documents.save(bytesOf('first'), undefined, async () => project)
  await documents.save(bytesOf('second'), place, () => expect.unreachable())
  expect(contentsOf(folder)).toMatchObject({
    'lid.step': 'theirs',
    'other.moldwright': 'theirs',
    'lid.moldwright': 'second',
  })
  expect((await new Documents(list).recent()).map(({ name }) => name)).toEqual(['lid.moldwright', 'lid.step'])
})
