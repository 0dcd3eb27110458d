import { expect, sample, test } from './app.js'

const [RED, BLUE] = ['#d55e00', '#0072b2']

/** One quick stroke, with no event between its ends. */
async function stroke(app, from, to) {
  const { mouse } = app.page
  await mouse.move(...(await app.at(...from)))
  await mouse.down()
  await mouse.move(...(await app.at(...to)))
  await mouse.up()
  await app.drawn()
}

test('a figure is painted in two colours, split, and opened again with its paint', async ({ launch }, info) => {
  let app = await launch()
  await app.pick(sample('duck.3mf'))
  await app.settled()
  await app.step('Tools')
  await app.button(/Print each colour/).click()
  await app.button('Paint').click()
  await app.field('Brush size').fill('0.05')
  await stroke(app, [-70, 50], [70, 90])
  await expect(app.panel).toContainText('in 1 colour')
  const red = await app.shareOf(RED)
  expect(red, 'the stroke has no gap').toBeGreaterThan(0.02)

  await app.button(BLUE).click()
  await stroke(app, [70, -110], [75, -105])
  await expect(app.panel).toContainText('in 2 colours')
  await app.page.screenshot({ path: info.outputPath('painting.png') })
  const painted = await app.panel.getByText(/Painted:/).textContent()

  await app.button('Erase').click()
  await stroke(app, [-70, 50], [0, 70])
  expect(await app.shareOf(RED)).toBeLessThan(0.7 * red)
  await app.page.keyboard.press('ControlOrMeta+z')
  await expect(app.panel, 'a stroke is one step of undo').toContainText(painted)

  await app.button('Done').click()
  await app.button('Run').click()
  await expect(app.panel).toContainText('Verified: 3 pieces')
  await app.settled()
  await app.field('Opening').fill('0')
  await app.drawn()
  expect(await app.shareOf(RED), 'the pieces keep their paint').toBeGreaterThan(0.002)
  await app.field('Opening').fill('1')
  await app.drawn()
  await app.page.screenshot({ path: info.outputPath('pieces.png') })

  const project = info.outputPath('duck.moldwright')
  await app.saveAs(project, () => app.page.keyboard.press('ControlOrMeta+s'))
  await app.close()
  app = await launch()
  await app.pick(project)
  await app.step('Tools')
  await app.button(/Print each colour/).click()
  await expect(app.panel).toContainText(painted)
  const { files, result } = await app.exportFiles()
  expect(result.details.pieces.map(({ colour }) => colour)).toEqual([BLUE, RED, '#b4b9c0'])
  expect(Object.keys(files)).toContain('materials.3mf')
})

test('two plain lists of triangles are brushed one after the other', async ({ launch }, info) => {
  const app = await launch()
  await app.pick(sample('duck.3mf'))
  await app.settled()
  await app.step('Tools')
  await app.button(/Mold a scan/).click()
  const [seams, shape] = ['No-seam areas', 'No-deform areas'].map((name) => app.page.getByRole('group', { name }))
  await seams.getByRole('button', { name: 'Paint' }).click()
  await stroke(app, [-70, 50], [70, 90])
  await shape.getByRole('button', { name: 'Paint' }).click()
  await stroke(app, [60, -110], [80, -100])
  for (const list of [seams, shape]) await expect(list).toContainText(/Painted: \d\d+ triangles/)
  await app.page.screenshot({ path: info.outputPath('lists.png') })
  for (const colour of [RED, BLUE]) expect(await app.shareOf(colour)).toBeGreaterThan(0.002)
  await seams.getByRole('button', { name: 'Clear' }).click()
  await app.drawn()
  expect(await app.shareOf(RED)).toBe(0)
})
