// A browser gives a page no paths: files arrive by picker or drop, leave as downloads, and recent ones are copies.
import { createStore, del, get, set, values } from 'idb-keyval'
import { linkOver, type Host } from './host'

const MAX_RECENT = 8
const MAX_RECENT_BYTES = 200e6

interface Copy {
  name: string
  at: number
  contents: Blob
}

const copies = createStore('moldwright-recent', 'files')
const newestFirst = async (): Promise<Copy[]> => (await values<Copy>(copies)).sort((a, b) => b.at - a.at)

async function keepCopy(name: string, contents: Blob): Promise<void> {
  if (contents.size > MAX_RECENT_BYTES) return
  await set(name, { name, at: Date.now(), contents }, copies)
  for (const old of (await newestFirst()).slice(MAX_RECENT)) await del(old.name, copies)
}

function download(name: string, bytes: Uint8Array): Blob {
  const contents = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' })
  const href = URL.createObjectURL(contents)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
  return contents
}

export const browserHost = (): Host => ({
  writesFolders: false,

  connect: (onLost) =>
    new Promise((resolve, reject) => {
      const carrier = new Worker(new URL('./socket-worker.ts', import.meta.url), { type: 'module' })
      const { port1, port2 } = new MessageChannel()
      carrier.postMessage(`ws://${location.host}/engine?token=${location.hash.slice(1)}`, [port2])
      carrier.onmessage = carrier.onerror = (event: Event) => {
        if ((event as MessageEvent).data === 'open') return resolve(linkOver(port1))
        carrier.terminate()
        reject(new Error('The engine cannot be reached. Open the address that "moldwright serve" prints.'))
        onLost()
      }
    }),

  async remember(file) {
    // The list is a convenience: a browser that refuses storage must still open the file.
    await keepCopy(file.name, new Blob([await file.arrayBuffer()])).catch(() => {})
    return undefined
  },

  recent: async () =>
    (await newestFirst()).map(({ name, at }) => ({
      place: name,
      name,
      detail: `Copy of ${new Date(at).toLocaleString()}`,
    })),

  async openRecent(name) {
    const copy = await get<Copy>(name, copies)
    if (!copy) throw new Error(`The browser no longer holds a copy of ${name}.`)
    return { name, bytes: new Uint8Array(await copy.contents.arrayBuffer()) }
  },

  async save({ name, bytes }) {
    // A page is not told whether a download succeeds, so the copy is the safety net.
    await keepCopy(name, download(name, bytes)).catch(() => {})
    return { name }
  },

  async exportFiles(_name, [archive]) {
    download(archive.name, archive.bytes)
    return archive.name
  },

  onOpen() {},
})
