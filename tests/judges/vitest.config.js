// Tests that need outside programs, which `npm test` does not: see docs/export.md.
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: { include: ['tests/judges/*.judge.js'], testTimeout: 300_000, hookTimeout: 300_000 },
})
