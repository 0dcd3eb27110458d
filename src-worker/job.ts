/** A pure function that the pool may run on any thread. Input and output must survive structured cloning. */
export interface Task<Input, Output> {
  /** Unique; workers find the task by it in jobs/tasks.ts. */
  name: string
  run(input: Input): Output | Promise<Output>
}

/** What long work gets from its host. Work never polls for cancellation: the engine ends its thread. */
export interface Job {
  /** Threads that `map` can keep busy. */
  threads: number
  /** `fraction` runs from 0 to 1 over the whole job. */
  progress(stage: string, fraction: number): void
  /** Runs `task` on every input, spread over the threads; outputs keep the inputs' order. */
  map<Input, Output>(task: Task<Input, Output>, inputs: Input[]): Promise<Output[]>
}

/** Everything on the calling thread, with no one listening. */
export const inlineJob: Job = {
  threads: 1,
  progress() {},
  async map<Input, Output>(task: Task<Input, Output>, inputs: Input[]) {
    const outputs: Output[] = []
    for (const input of inputs) outputs.push(await task.run(input))
    return outputs
  },
}

/** A job for one phase of `job`, whose own 0 to 1 fills `from` to `to`. */
export const phaseOf = (job: Job, from: number, to: number): Job => ({
  threads: job.threads,
  map: (task, inputs) => job.map(task, inputs),
  progress: (stage, fraction) => job.progress(stage, from + (to - from) * fraction),
})
