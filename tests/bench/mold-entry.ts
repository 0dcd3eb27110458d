// Bundled as one module, so that `forgetPlans` clears the memory that the methods use.
export { forgetPlans } from '../../src-worker/design/memory'
export { operations } from '../../src-worker/jobs/operations'
export { mold } from '../../src-worker/methods/mold/method'
