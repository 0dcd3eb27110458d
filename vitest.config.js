import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['tests/**/*.test.{js,ts}'],
    maxWorkers: '100%',
    // A guard against hangs, not a speed test.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
})
