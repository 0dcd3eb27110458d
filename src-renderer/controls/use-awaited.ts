import { useEffect, useState } from 'react'
import { report } from '../state/activity'

/** The promise's value once it has one. The promise must stay the same between renders. */
export function useAwaited<T>(promise: Promise<T> | undefined): T | undefined {
  const [settled, setSettled] = useState<{ promise: Promise<T>; value: T }>()
  useEffect(() => {
    let isCurrent = true
    promise?.then((value) => isCurrent && setSettled({ promise, value }), report)
    return () => void (isCurrent = false)
  }, [promise])
  return settled?.promise === promise ? settled?.value : undefined
}
