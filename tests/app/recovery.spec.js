import { readFileSync } from 'node:fs'
import { expect, sample, test } from './app.js'

test.skip(process.platform === 'win32', 'It holds the engine still with SIGSTOP, so that each blow lands in mid-job.')

test('nothing is lost to a cancel, a dead engine, a bad file or a kill in mid-save', async ({ launch }, info) => {
  let app = await launch()
  await app.button(/^Fluted knob/).click()
  await expect(app.panel).toContainText('No undercuts')
  await app.step('Block')
  await app.type('Wall', '11')

  await test.step('a job is cancelled, and another outlives its engine', async () => {
    const engine = await app.enginePid()
    process.kill(engine, 'SIGSTOP')
    try {
      await app.button('Build mold').click()
      await app.button(/^Cancel: /).click()
      await expect(app.panel).toContainText('No mold has been built')
      await app.button('Build mold').click()
      await expect(app.page.getByRole('progressbar')).toBeVisible()
    } finally {
      process.kill(engine, 'SIGKILL')
    }
    await expect(app.panel).toContainText('Verified: 2 pieces')
  })

  const project = info.outputPath('knob.moldwright')
  await app.saveAs(project, () => app.button('Save').click())
  const saved = readFileSync(project)
  await app.step('Block')
  await app.type('Wall', '13')
  await expect(app.tab('Verify')).toContainText('2 pieces')

  await test.step('a damaged file gets its sentence, and a good one asks before it replaces the work', async () => {
    await app.pick({
      name: 'half.moldwright',
      mimeType: 'application/zip',
      buffer: saved.subarray(0, saved.length >> 1),
    })
    await expect(app.page.getByRole('alert')).toContainText('half.moldwright is damaged')
    await app.pick(sample('spool.3mf'))
    await app.page.getByRole('dialog', { name: 'Save your changes?' }).getByText('Cancel').click()
    await expect(app.field('Wall')).toHaveValue('13')
  })

  await test.step('the app is killed while it saves', async () => {
    await expect(app.page.getByRole('contentinfo')).toContainText('Recovery copy kept')
    const [engine, kill] = [await app.enginePid(), await app.prepareKill()]
    process.kill(engine, 'SIGSTOP')
    try {
      await app.button('Save').click()
      await expect(app.page.getByRole('progressbar', { name: 'Saving' })).toBeVisible()
      await kill()
    } finally {
      process.kill(engine, 'SIGKILL')
    }
  })

  app = await launch()
  await app.button('Recover').click()
  expect(await app.panel.textContent()).toContain('Verified: 2 pieces')
  await app.step('Block')
  await expect(app.field('Wall')).toHaveValue('13')

  await test.step('a new revision keeps the choices, and the earlier save is whole', async () => {
    await app.pick(sample('spool.3mf'), () => app.menu('File', 'Replace part with a revision…'))
    await expect(app.button('Undo')).toBeEnabled()
    await expect(app.field('Wall')).toHaveValue('13')
    await app.pick(project)
    await app.page.getByRole('dialog').getByText('Discard').click()
    await app.step('Block')
    await expect(app.field('Wall')).toHaveValue('11')
  })
})
