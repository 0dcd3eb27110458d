// Every method of the product. Listing one here gives it a subcommand and a form.
import type { Method } from '../result/method'

export const METHODS: Method[] = []
