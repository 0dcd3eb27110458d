// The app as the specs drive it: through roles and labels, as a user of the keyboard or a screen reader would.
import { join } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { root } from '../../scripts/tools.js'
import { startHost } from './hosts.js'

export { expect }

export const sample = (name) => join(root, 'resources/samples', name)

/** Runs in the page. */
async function shareOfColour([png, [r, g, b]]) {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (letter) => letter.charCodeAt(0))]))
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
  context.drawImage(image, 0, 0)
  const { data } = context.getImageData(0, 0, image.width, image.height)
  let count = 0
  for (let i = 0; i < data.length; i += 4) {
    const cosine =
      (data[i] * r + data[i + 1] * g + data[i + 2] * b) /
      Math.hypot(r, g, b) /
      Math.hypot(data[i], data[i + 1], data[i + 2])
    if (cosine > 0.9985) count++
  }
  return (4 * count) / data.length
}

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
      await app.drawn()
    },

    async drawn() {
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))))
      await patiently(canvas).toHaveAttribute('aria-busy', 'false')
    },

    /** The share of the view that has this colour, under any light. The legend's corner is left out. */
    async shareOf(colour) {
      const { x, y, width, height } = await canvas.boundingBox()
      const png = await page.screenshot({ clip: { x: x + 220, y, width: width - 320, height: height - 60 } })
      return page.evaluate(shareOfColour, [
        png.toString('base64'),
        [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)),
      ])
    },

    /** The files of an export, with its result.json parsed. */
    async exportFiles() {
      const files = await host.exported(() => app.button('Export files').click())
      return { files, result: JSON.parse(new TextDecoder().decode(files['result.json'])) }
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
