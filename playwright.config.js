import { defineConfig } from '@playwright/test'

// The limits guard against hangs on a loaded machine with software WebGL. They are not speed tests.
export default defineConfig({
  testDir: 'tests/app',
  testMatch: '*.spec.js',
  workers: 1,
  timeout: 420_000,
  expect: { timeout: 90_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
})
