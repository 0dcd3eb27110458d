import { readFileSync } from 'node:fs'
import { expect, sample, test } from './app.js'

test('a whole job: a STEP file, overrides, export; then a restart, and the same solids from the project', async ({
  launch,
}, info) => {
  let app = await launch()
  const name = '<i>lid & co.step'

  await test.step('a dropped file is analysed along its best pull', async () => {
    const dataTransfer = await app.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([text], name))
        return transfer
      },
      [name, readFileSync(sample('enclosure-lid.step'), 'utf8')],
    )
    await app.page.getByRole('main').dispatchEvent('drop', { dataTransfer })
    await expect(app.panel).toContainText('No undercuts along +Z')
    await expect(app.page.getByRole('banner')).toContainText(name)
  })

  await test.step('one button builds the mold and opens it', async () => {
    await app.button('Build mold').click()
    await expect(app.panel).toContainText('Verified: 2 pieces')
    await expect(app.panel).toContainText('It passes the shop rules')
    await expect(app.tab('Verify')).toHaveClass('good')
    await expect(app.page.getByText('2/2 Take off part')).toBeVisible()
    await expect(app.field('Opening')).toHaveValue('1')
  })

  await test.step('a face given to the wrong half locks the mold, shows where, and is undone', async () => {
    await app.step('Parting')
    await app.button('Pick faces').click()
    await app.settled()
    await app.page.mouse.click(...(await app.at(-60, 0)))
    await app.button('Core').click()
    await expect(app.panel).toContainText('No design was found')
    await app.panel.getByTitle('Show the place').first().click()
    await expect(app.page.getByLabel('Place of the warning')).toBeVisible()
    await app.step('Export')
    await expect(app.button('Export files')).toBeDisabled()
    await app.button('Undo: assign faces').click()
    expect(await app.tab('Verify').textContent(), 'undo computes nothing').toContain('2 pieces')
  })

  await test.step('overrides are typed as people type them, and leave the analysis alone', async () => {
    await app.step('Block')
    await app.type('Wall', 'thick')
    await expect(app.panel.getByRole('alert')).toHaveText('"thick" is not a number in mm.')
    await app.type('Wall', '0,75 in')
    await expect(app.field('Wall')).toHaveValue('19.05')
    expect(await app.tab('Draft').textContent()).toContain('No undercuts')
    await app.step('Part')
    await app.field('Material').selectOption('PP')
    await app.step('Parting')
    await app.button('Brush').click()
    await app.settled()
    await app.page.mouse.click(...(await app.at(-60, 0)))
    await app.button('Cavity').click()
    await app.page.keyboard.press('ControlOrMeta+z')
    await expect(app.button('Release all')).toBeHidden()
    await app.page.keyboard.press('ControlOrMeta+Shift+z')
    await expect(app.button('Release all')).toBeVisible()
  })

  await app.step('Export')
  await app.field('Printable report').check()
  await app.field('Use the present view as its picture').check()
  const first = await app.exportFiles()
  expect(first.result).toMatchObject({
    status: 'ok',
    verification: { faults: [] },
    parameters: { material: 'pp', pull: [0, 0, 1] },
  })
  expect(first.result.parameters.wall).toBeCloseTo(19.05, 9)
  expect(first.result.parameters.cavityTriangles.length).toBeGreaterThan(0)
  expect(new TextDecoder().decode(first.files[first.result.exports.report])).toContain('data:image/png')

  const project = info.outputPath('lid.moldwright')
  await app.saveAs(project, () => app.page.keyboard.press('ControlOrMeta+s'))
  await expect(app.page.getByRole('banner')).not.toContainText('Edited')
  await app.close()

  app = await launch()
  await expect(app.page.getByRole('region', { name: 'Recent files' })).toContainText('.moldwright')
  await expect(app.button('Recover')).toBeHidden()
  await app.pick(project)
  expect(await app.panel.textContent(), 'it opens with its result').toContain('Verified: 2 pieces')
  await app.step('Export')
  const second = await app.exportFiles()
  expect(second.result).toEqual(first.result)
  for (const { file } of first.result.solids)
    expect(Buffer.compare(second.files[file], first.files[file]), file).toBe(0)
})
