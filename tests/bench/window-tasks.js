// The longest tasks of the page's thread, from Chromium's trace, while large parts and results arrive.
import { once } from 'node:events'
import { basename } from 'node:path'
import { expect as impatiently } from '@playwright/test'
import { startApp } from '../app/app.js'

const expect = impatiently.configure({ timeout: 900_000 })

/** In ms. `cpu` leaves out the waits for a busy machine and for software WebGL; `wall` holds them. */
async function longestTask(cdp, work) {
  const events = []
  const collect = ({ value }) => value.forEach((event) => events.push(event))
  cdp.on('Tracing.dataCollected', collect)
  await cdp.send('Tracing.start', { traceConfig: { includedCategories: ['disabled-by-default-devtools.timeline'] } })
  await work()
  await Promise.all([once(cdp, 'Tracing.tracingComplete'), cdp.send('Tracing.end')])
  cdp.off('Tracing.dataCollected', collect)
  const threadOf = ({ pid, tid }) => `${pid} ${tid}`
  const pages = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf))
  const tasks = events.filter((event) => event.name === 'RunTask' && pages.has(threadOf(event)))
  if (tasks.length === 0) throw new Error('The trace holds no task of the page.')
  const longest = (key) => tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000
  return { cpu: longest('tdur'), wall: longest('dur') }
}

export async function longestTasks(folder, { large, huge }, report) {
  const app = await startApp(folder)
  const { page } = app
  const cdp = await page.context().newCDPSession(page)

  async function measure(name, act) {
    const task = await longestTask(cdp, async () => {
      await act()
      await expect(page.getByRole('progressbar')).toHaveCount(0)
      await app.drawn()
    })
    report(name, task)
  }

  const open = (path) =>
    measure(`Open ${basename(path)}`, async () => {
      await app.pick(path)
      await expect(page.getByRole('banner')).toContainText(basename(path))
      await expect(app.tab('Pull')).toContainText('auto')
    })

  try {
    await open(huge)
    await open(large)
    await measure('Its mold arrives', async () => {
      await app.button('Build mold').click()
      await expect(app.panel).toContainText('Verified: 2 pieces')
      await expect(page.getByRole('contentinfo')).toContainText(/recovery copy kept/i)
    })
    await measure('Its faces by piece', () => app.step('Parting'))
    await app.step('Export')
    await measure('Its export', () => app.exportFiles())
  } finally {
    await app.close()
  }
}
