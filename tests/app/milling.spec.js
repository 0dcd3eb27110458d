import { join } from 'node:path'
import { root } from '../../scripts/tools.js'
import { expect, test } from './app.js'

// A tray with a window in its front wall, saved with a mold that has one slide.
const TRAY = join(root, 'tests/project/format-1.moldwright')

test("a mold's pieces are checked for milling, and a refusal leads to a melt-away mold", async ({ launch }, info) => {
  const app = await launch()
  await app.pick(TRAY)
  await app.button('Check every piece').click()
  const rows = app.page.getByRole('region', { name: 'Machinability' }).getByRole('button', { name: /\d setup/ })
  await expect(rows).toHaveCount(3)
  await app.page.screenshot({ path: info.outputPath('verify.png') })
  await rows.first().click()
  await expect(app.panel).toContainText('Formed by the cutter')
  await app.settled()
  await app.page.screenshot({ path: info.outputPath('piece.png') })

  await app.step('Side actions')
  await app.field('Kind of mold').selectOption('two-piece')
  await app.button('Try a melt-away mold').click()
  await expect(app.panel).toContainText('Dowel pins')
  await expect(app.panel).toContainText('Fit verified')
})
