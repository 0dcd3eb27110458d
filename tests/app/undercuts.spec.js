import { expect, sample, test } from './app.js'

test('the designer finds the undercuts and decides how they are treated', async ({ launch }, info) => {
  const app = await launch()
  const { page } = app
  const list = page.getByRole('region', { name: 'Undercuts' })
  const group = list.getByRole('group')
  const shot = (name) => page.screenshot({ path: info.outputPath(`${name}.png`) })
  async function exported() {
    await app.step('Export')
    return (await app.exportFiles()).result
  }

  await app.pick(sample('snap-box.stl'))
  await app.settled()
  await app.button('Build mold').click()

  await test.step('two like hooks get two lifters, which move in while they rise', async () => {
    await expect(app.tab('Verify')).toContainText('4 pieces')
    await expect(app.panel).toContainText('the shop rules for a press')
    await app.button(/at the same time lifter-1.*lifter-2 by/).click()
    await app.settled()
    await shot('lifters')
  })

  await test.step('a click flies to an undercut and marks it', async () => {
    await app.step('Side actions')
    await expect(group).toHaveCount(1)
    await group.getByRole('button', { name: /^2 × lifter/ }).click()
    await app.button('Undercut 2').click()
    await app.settled()
    await expect(app.field('Show')).toHaveValue(/undercuts/i)
    const { x, y, width, height } = await page.getByRole('img', { name: 'Undercut 2' }).boundingBox()
    const [middleX, middleY] = await app.at()
    expect(Math.hypot(x + width / 2 - middleX, y + height / 2 - middleY)).toBeLessThan(3)
    await shot('marked')
  })

  await test.step('a width is given to the whole group, and a treatment to one undercut', async () => {
    await app.type('Width', '18')
    await expect(group).toContainText('2 × lifter (chosen)')
    await app.field('Change all 2 alike').uncheck()
    await app.field('Treatment').selectOption('Hand insert')
    await expect(list).toContainText('Hand insert (chosen)')
    await expect(list).toContainText('Lifter (chosen)')
    await expect(app.tab('Pull')).toContainText('set')
    await expect(app.tab('Verify')).toHaveClass('warn')
    await app.settled()
    await shot('chosen')
    const { parameters, details, caveat } = await exported()
    expect(parameters.treatments).toMatchObject([{ width: 18 }, { width: 18, treatment: 'insert' }])
    expect(details.undercuts).toMatchObject([
      { treatment: 'lifter', width: expect.closeTo(18) },
      { treatment: 'insert' },
    ])
    expect(caveat).toBeDefined()
  })

  await test.step('the choices are saved, undone and taken back', async () => {
    const path = info.outputPath('box.moldwright')
    await app.step('Side actions')
    await app.button('Undo').click()
    await expect(group).toContainText('2 × lifter (chosen)')
    await app.button('Redo').click()
    await app.step('Export')
    await app.saveAs(path, () => app.button('Save project').click())
    await app.pick(path)
    await expect(app.button('Undo')).toBeDisabled()
    await app.step('Side actions')
    await list.getByRole('button', { name: /^Hand insert/ }).click()
    await expect(app.field('Treatment')).toHaveValue('insert')
    await expect(app.field('Width')).toHaveValue('18')
    await app.button('Make all automatic').click()
    await expect(list).not.toContainText('chosen')
    await expect(group).toContainText('2 × lifter')
  })
})
