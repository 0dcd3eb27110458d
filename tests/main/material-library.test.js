import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { withMaterialLibraries } from '../../src-main/files/material-library'
import { importPart } from '../../src-worker/formats/import'

const folder = mkdtempSync(join(tmpdir(), 'mtl-'))
afterAll(() => rmSync(folder, { recursive: true }))
writeFileSync(join(folder, 'my paints.mtl'), 'newmtl a\nKd 1 0 0\nd 1\nnewmtl b\nKd 0 0 1\n')

const obj = (library, encoding) => ({
  name: 'part.obj',
  bytes: Buffer.from(
    `\ufeffmtllib ${library}\r\nv 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nusemtl a\nf 1 3 2\nf 1 2 4\nf 2 3 4\nusemtl b\nf 3 1 4`,
    encoding,
  ),
})

test.each([
  ['my paints.mtl', 'utf8'],
  ['gone.mtl "C:\\work\\my paints.mtl"', 'utf16le'],
])('the library %s beside an OBJ in %s gives its colours', async (library, encoding) => {
  const { bytes, name } = await withMaterialLibraries(obj(library, encoding), join(folder, 'part.obj'))
  const { part } = await importPart(bytes, name, {})
  expect([...part.colours]).toEqual([255, 0, 0, 255, 0, 0, 255, 0, 0, 0, 0, 255])
})

test('a library in another folder is not read', async () => {
  mkdirSync(join(folder, 'inner'))
  const file = obj('../my paints.mtl')
  expect(await withMaterialLibraries(file, join(folder, 'inner/part.obj'))).toBe(file)
})
