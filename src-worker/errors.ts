/** A bad file or parameter. The message is one sentence for the user; the command line exits 2. */
export class InputError extends Error {
  override name = 'InputError'
}

export const cancelledError = (): Error => Object.assign(new Error('The job was cancelled.'), { name: 'Cancelled' })
