// What differs between Electron and a browser. All else in the renderer is the same under both.
import type { Link, NamedFile } from '../../src-worker/api'

export interface OpenedFile extends NamedFile {
  /** Where a project can be saved again without asking. */
  place?: string
}

export interface RecentFile {
  place: string
  name: string
  detail: string
}

export interface Host {
  /** A link to a new engine. `onLost` is called when that engine ends. */
  connect(onLost: () => void): Promise<Link>
  /** Adds a picked or dropped file to the recent ones. Resolves to its `place`, if it has one. */
  remember(file: File): Promise<string | undefined>
  recent(): Promise<RecentFile[]>
  openRecent(place: string): Promise<OpenedFile>
  /** Asks where, unless `place` is given. Undefined if the user cancels. */
  save(file: NamedFile, place?: string): Promise<{ name: string; place?: string } | undefined>
  /** Whether `exportFiles` can write a folder. If not, it takes one zip. */
  writesFolders: boolean
  /** Resolves to where the files went, or to undefined if the user cancels. */
  exportFiles(name: string, files: NamedFile[]): Promise<string | undefined>
  /** For files that the system asks us to open, by their place among the recent ones. */
  onOpen(open: (place: string) => void): void
}

/** What Electron's preload script gives the page. `startEngine` posts a port, and resolves when that engine ends. */
export type DesktopBridge = Omit<Host, 'connect' | 'writesFolders'> & { startEngine(): Promise<void> }

export const linkOver = (port: MessagePort): Link => ({
  send: (message) => port.postMessage(message),
  listen: (receive) => (port.onmessage = ({ data }) => receive(data)),
})
