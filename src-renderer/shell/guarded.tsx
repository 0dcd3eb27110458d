import { Component, type ReactNode } from 'react'
import { Callout } from '../controls/basics'
import { messageOf } from '../state/activity'

/** A fault in drawing one area must leave the rest working, Save above all. */
export class Guarded extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {}

  static getDerivedStateFromError = (error: unknown) => ({ failure: messageOf(error) })

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children
    return (
      <div className="section">
        <Callout tone="bad" title="This could not be shown">
          <p>{this.state.failure}</p>
          <p>Your project is unharmed, and can be saved.</p>
          <button onClick={() => this.setState({ failure: undefined })}>Try again</button>
        </Callout>
      </div>
    )
  }
}
