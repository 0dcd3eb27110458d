// What ends a long search. Work is counted, so that the same input gives the same result on any machine.

export class Budget {
  /** Set once `isSpent` has said yes, so it means that the search left something undone. */
  endedBy?: 'work' | 'time'
  private work = 0
  private readonly deadline?: number

  /**
   * `mostWork` is in the search's own unit. A time limit that the user gives, in `seconds` from now, takes its place,
   * and so can lengthen the search as well as shorten it. Without one the clock is never read.
   */
  constructor(
    private readonly mostWork: number,
    seconds?: number,
  ) {
    if (seconds !== undefined) this.deadline = performance.now() + 1000 * seconds
  }

  spend(work: number): void {
    this.work += work
  }

  /** Ask only before work that would otherwise be done. */
  isSpent(): boolean {
    if (this.deadline === undefined) {
      if (this.work > this.mostWork) this.endedBy = 'work'
    } else if (performance.now() > this.deadline) this.endedBy = 'time'
    return this.endedBy !== undefined
  }

  /** For messages: the limit that applies. */
  get limitName(): string {
    return this.deadline === undefined ? 'limit of work' : 'time limit'
  }

  /** The warning for a result that was cut short, in which `consequence` says what may be worse; else none. */
  warnings(consequence: string): { message: string }[] {
    return this.endedBy ? [{ message: `The search ended at its ${this.limitName}, so ${consequence}.` }] : []
  }
}
