#!/usr/bin/env node
// MOLDWRIGHT_FROM_SOURCE=1 runs a checkout's TypeScript instead of its build.
import { existsSync } from 'node:fs'

const built = new URL('../out/main/cli.js', import.meta.url)

if (process.env.MOLDWRIGHT_FROM_SOURCE) {
  const { register } = await import('tsx/esm/api')
  register()
  await import('../src-main/cli/main.ts')
} else if (existsSync(built)) {
  await import(built.href)
} else {
  console.error('moldwright: this checkout is not built; run "npm run build" in it')
  process.exitCode = 1
}
