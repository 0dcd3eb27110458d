import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/tools.js'
import { expect, test } from './app.js'

/** A plate of 40 × 40 × 10 mm with a square hole of 20 mm, as OBJ: its free pulls are two crossed arcs. */
function piercedPlate() {
  const square = (half, z) => [-half, half, half, -half].map((x, i) => `v ${x} ${i < 2 ? -half : half} ${z}`)
  const corner = (ring, i) => 1 + 4 * (ring % 4) + (i % 4)
  const band = (r) =>
    [0, 1, 2, 3].map((i) => `f ${corner(r, i)} ${corner(r, i + 1)} ${corner(r + 1, i + 1)} ${corner(r + 1, i)}`)
  return [square(20, 0), square(20, 10), square(10, 10), square(10, 0), ...[0, 1, 2, 3].map(band)].flat().join('\n')
}

async function mapped(app, file) {
  await app.pick(file)
  await app.settled()
  await app.step('Pull')
  await app.button('Map all directions').click()
  return app.page.getByRole('region', { name: 'Direction map' })
}

test('a click beside a free arc sets a pull on it', async ({ launch }, info) => {
  const app = await launch()
  writeFileSync(info.outputPath('plate.obj'), piercedPlate())
  const map = await mapped(app, info.outputPath('plate.obj'))
  await expect(map).toContainText('Free: 2 arcs.')

  const disc = map.getByRole('img')
  const { width, height } = await disc.boundingBox()
  await disc.click({ position: { x: 0.7 * width, y: 0.51 * height } })
  await expect(app.field('Direction')).toHaveValue(/^0\.6\d*, ?0, ?0\.7\d*$/)
  await map.getByRole('button', { name: /^\+Z/ }).click()
  await expect(map.getByRole('button', { name: /^\+Z/ })).toHaveAttribute('aria-pressed', 'true')
  await app.settled()
})

test('a part with a side hole is shown to have no free pull', async ({ launch }) => {
  const map = await mapped(await launch(), join(root, 'resources/samples/cup-with-side-hole.3mf'))
  await expect(map).toContainText('No pull is free')
})
