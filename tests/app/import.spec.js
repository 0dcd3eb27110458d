import { writeFileSync } from 'node:fs'
import { expect, test } from './app.js'

/** Six faces of an OBJ file, by their vertices counted from the last. */
const FACES = ['-8 -6 -5 -7', '-4 -3 -1 -2', '-8 -7 -3 -4', '-6 -2 -1 -5', '-8 -4 -2 -6', '-7 -5 -1 -3']

function brick(name, xs, ys, zs) {
  const corners = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => `v ${x} ${y} ${z}`)))
  return [`o ${name}`, ...corners, ...FACES.map((face) => `f ${face}`), ''].join('\n')
}

test('what import changed is told on reading, and again with the mold', async ({ launch }, info) => {
  const path = info.outputPath('plate.obj')
  const text = brick('Gehäuse', [0, 40], [0, 30], [0, 5]) + brick('boss', [10, 20], [10, 20], [2, 12])
  writeFileSync(path, Buffer.from(text, 'latin1'))
  const app = await launch()
  await app.pick(path)
  await expect(app.tab('Part')).toHaveClass('warn')
  await app.step('Part')
  const united = 'United bodies 1 "Gehäuse" and 2 "boss"'
  await expect(app.panel).toContainText(united)
  await expect(app.panel).toContainText('code page of the file cannot be identified')
  await app.button('Build mold').click()
  await expect(app.panel).toContainText('Verified: 2 pieces')
  await expect(app.panel.getByRole('button', { name: united })).toBeVisible()
})
