// The app as the specs drive it: through roles and labels, as a user of the keyboard or a screen reader would.
import { test as base, expect } from '@playwright/test'
import { startHost } from './hosts.js'

export { expect }

export async function startApp(folder, options = {}) {
  const host = await startHost(folder, { viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce', ...options })
  const { page } = host
  const problems = []
  page.setDefaultTimeout(90_000)
  page.on('pageerror', (error) => problems.push(error.stack))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  await host.load()

  const canvas = page.getByRole('img', { name: '3D view' })
  const patiently = expect.configure({ timeout: 90_000 })
  const app = {
    ...host,
    problems,
    canvas,
    panel: page.getByRole('tabpanel'),
    button: (name) => page.getByRole('button', { name, exact: typeof name === 'string' }),
    field: (name) => page.getByLabel(name, { exact: true }).and(page.locator('input, select')),
    tab: (name) => page.getByRole('tab', { name: new RegExp(`^${name}(?![a-z])`) }),
    step: (name) => app.tab(name).click(),

    async menu(name, item) {
      await page.getByRole('menuitem', { name, exact: true }).click()
      await page.getByRole('menu').getByText(item, { exact: true }).click()
    },

    async pick(file, act = () => app.menu('File', 'Open…')) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), act()])
      await chooser.setFiles(file)
    },

    async type(name, text) {
      await app.field(name).fill(text)
      await app.field(name).press('Enter')
    },

    /** Until no work is under way, and the view has drawn its result. */
    async settled() {
      await patiently(canvas).toBeVisible()
      await patiently(page.getByRole('progressbar')).toHaveCount(0)
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))))
      await patiently(canvas).toHaveAttribute('aria-busy', 'false')
    },

    /** A place in the view, in pixels from its middle. */
    async at(dx = 0, dy = 0) {
      const { x, y, width, height } = await canvas.boundingBox()
      return [x + width / 2 + dx, y + height / 2 + dy]
    },
  }
  return app
}

/** `launch` starts the app, again and again on one profile. Any error in the page fails the test. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async launch({}, use, info) {
    const apps = []
    await use(async (options) => apps[apps.push(await startApp(info.outputPath(), options)) - 1])
    if (info.status !== 'passed')
      await apps
        .at(-1)
        ?.page.screenshot({ path: info.outputPath('failure.png') })
        .catch(() => {})
    await Promise.all(apps.map((app) => app.close()))
    expect(apps.flatMap((app) => app.problems)).toEqual([])
  },
})
