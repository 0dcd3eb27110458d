import { join } from 'node:path'
import { root } from '../../scripts/tools.js'
import { expect, test } from './app.js'

const UNDERCUT = '#d55e00'
const PART = '#e69f00'

// A tray of 30 × 20 × 10 mm with a window in its front wall, saved with a mold that has one slide.
const TRAY = join(root, 'tests/project/format-1.moldwright')

test('the viewer, the pull and the slides obey the designer', async ({ launch }) => {
  const app = await launch({ colorScheme: 'dark' })
  const { page } = app
  await app.pick(TRAY)
  // It was saved without a judgement by the shop rules.
  await expect(app.panel).toContainText('Verified to open only: 3 pieces')
  await expect(app.tab('Verify')).not.toHaveClass('good')

  await test.step('a closed mold hides the part, until a section or isolation shows it', async () => {
    await app.button('See through cavity').click()
    await app.field('Opening').fill('0')
    await app.settled()
    expect(await app.shareOf(PART)).toBeLessThan(0.0002)
    await app.canvas.press('s')
    await app.settled()
    const cut = await app.shareOf(PART)
    expect(cut).toBeGreaterThan(0.002)
    await app.canvas.press('s')
    await app.button('Isolate part').click()
    await app.settled()
    expect(await app.shareOf(PART)).toBeGreaterThan(2 * cut)
    await app.canvas.press('a')
  })

  await test.step('measuring gives the depth of the pocket, in mm and in inches', async () => {
    await app.step('Part')
    await app.settled()
    await page.getByRole('group', { name: 'View cube' }).getByText('Top').click()
    await app.canvas.press('m')
    await app.settled()
    const { height } = await app.canvas.boundingBox()
    await page.mouse.click(...(await app.at(0, 0)))
    await expect(page.getByTestId('readout')).toContainText(', 2 mm')
    await page.mouse.click(...(await app.at(0, -0.37 * height)))
    await expect(page.getByLabel('Distance')).toContainText(', 8 mm')
    await app.menu('Settings', 'Inches')
    await expect(page.getByLabel('Distance')).toContainText(', 0.315 in')
    await app.menu('Settings', 'Millimetres')
    await app.canvas.press('i')
  })

  await test.step('undercuts are painted live while the pull is dragged, as the exact analysis then paints them', async () => {
    await app.step('Pull')
    await app.settled()
    const before = await app.shareOf(UNDERCUT)
    await app.button('Pull handle').hover()
    await page.mouse.down()
    await page.mouse.move(...(await app.at(190, 60)))
    await app.settled()
    const live = await app.shareOf(UNDERCUT)
    expect(live).toBeGreaterThan(3 * before)
    await page.mouse.up()
    await expect(app.tab('Pull')).toContainText('Oblique')
    await expect(app.tab('Draft')).not.toContainText('Working')
    await app.drawn()
    expect((await app.shareOf(UNDERCUT)) / live).toBeCloseTo(1, 1)
    await app.button('Undo').click()
    await expect(app.tab('Pull')).toContainText('−Z, set')
  })

  await test.step('slides are removed, added, aimed and merged', async () => {
    await app.step('Side actions')
    await app.field('Kind of mold').selectOption('Slides')
    await expect(app.button('Hide slide-1')).toBeVisible()
    await app.button('Remove Slide 1').click()
    await app.settled()
    await expect(app.button('Hide slide-1')).toBeHidden()
    for (const [i, direction] of ['1, -10, 0', '-1, -10, 0'].entries()) {
      await app.button('Add a slide').click()
      await app.field('Direction').nth(i).fill(direction)
      await page.keyboard.press('Enter')
    }
    await app.field('Merge Slide 1 with').selectOption('Slide 2')
    await expect(app.field('Direction')).toHaveValue('0, -1, 0')
    await expect(app.tab('Verify')).toContainText('3 pieces')
  })

  await test.step('a tool is found by its goal, and runs on a piece of the mold', async () => {
    await app.step('Tools')
    await app.field('Find a tool').fill('every pull')
    await app.button(/^Find every pull/).click()
    await app.field('Work on').selectOption('Mold: core')
    await app.button('Run').click()
    const { result } = await app.exportFiles()
    expect(result).toMatchObject({ method: 'directions', partName: 'tray core' })
  })
})
