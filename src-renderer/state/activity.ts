// Work under way, messages, and questions to the user.
import { create } from 'zustand'
import type { CallOptions } from '../host/engine'

export interface Work {
  label: string
  stage: string
  fraction: number
  cancel(): void
}

export interface Notice {
  tone: 'good' | 'warn' | 'bad'
  text: string
}

export interface Question {
  title: string
  text: string
  /** The first is the default, and the last is what Escape gives. */
  answers: string[]
  answer(answer: string): void
}

export const useActivity = create<{ work: Work[]; notice?: Notice; question?: Question }>(() => ({ work: [] }))

export const isCancelled = (error: unknown): boolean => (error as Error).name === 'Cancelled'

/** Electron wraps an error of the main process in a sentence of its own. */
export const messageOf = (error: unknown): string =>
  String((error as Error).message ?? error).replace(/^Error invoking remote method '.*?': (\w*Error: )?/, '')

export const notify = (text: string, tone: Notice['tone'] = 'good'): void =>
  useActivity.setState({ notice: { tone, text } })

export function report(error: unknown): void {
  if (!isCancelled(error)) notify(messageOf(error), 'bad')
}

export const dismissNotice = (): void => useActivity.setState({ notice: undefined })

/** Shows `job` in the status bar, with its progress and a way to cancel it. */
export async function tracked<T>(
  label: string,
  job: (options: CallOptions) => Promise<T>,
  control = new AbortController(),
): Promise<T> {
  const cancel = (): void => control.abort()
  const change = (update: (work: Work[]) => Work[]): void =>
    useActivity.setState(({ work }) => ({ work: update(work) }))
  const onProgress = (stage: string, fraction: number): void =>
    change((all) => all.map((work) => (work.cancel === cancel ? { ...work, stage, fraction } : work)))
  change((all) => [...all, { label, stage: '', fraction: 0, cancel }])
  try {
    return await job({ signal: control.signal, onProgress })
  } finally {
    change((all) => all.filter((work) => work.cancel !== cancel))
  }
}

export function ask(question: Omit<Question, 'answer'>): Promise<string> {
  const open = useActivity.getState().question
  open?.answer(open.answers.at(-1)!)
  return new Promise((resolve) => {
    const answer = (given: string): void => {
      useActivity.setState({ question: undefined })
      resolve(given)
    }
    useActivity.setState({ question: { ...question, answer } })
  })
}
