import { writeFileSync } from 'node:fs'
import { CAD_PARTS, stepOf } from '../shapes/cad.js'
import { expect, test } from './app.js'

test("a STEP part's mold is exported with its own curved faces", async ({ launch }, info) => {
  const path = info.outputPath('plate.step')
  writeFileSync(path, stepOf(CAD_PARTS['a plate with a boss']()))
  const app = await launch()
  await app.pick(path)
  await app.settled()
  await app.button('Build mold').click()
  await expect(app.tab('Verify')).toContainText('2 pieces')
  await app.step('Export')
  await app.field('STEP solids, exact for a mold').check()
  const { files, result } = await app.exportFiles()
  await expect(app.page.getByText('The exact STEP solids are verified.')).toBeVisible()
  await app.page.screenshot({ path: info.outputPath('exported.png') })
  expect(result.step.solids.map(({ name, isExact }) => [name, isExact])).toEqual([
    ['part', true],
    ['cavity', true],
    ['core', true],
  ])
  expect(new TextDecoder().decode(files['pieces.step']).match(/CYLINDRICAL_SURFACE/g)).toHaveLength(2)
})
