// All that the page can ask of the main process.
import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { DesktopBridge } from '../../src-renderer/host/host'

// A port cannot cross the context bridge, but it can be posted to the page.
ipcRenderer.on('engine-port', ({ ports }) => window.postMessage('engine-port', '*', ports))

const bridge: DesktopBridge = {
  startEngine: () => ipcRenderer.invoke('start-engine'),
  // The path comes from a file that the user picked or dropped: the page cannot make one up.
  remember: (file) => ipcRenderer.invoke('remember', webUtils.getPathForFile(file)),
  recent: () => ipcRenderer.invoke('recent'),
  openRecent: (place) => ipcRenderer.invoke('open-recent', place),
  save: (file, place) => ipcRenderer.invoke('save', file, place),
  exportFiles: (name, files) => ipcRenderer.invoke('export', name, files),
  onOpen(open) {
    ipcRenderer.on('open', (_event, place: string) => open(place))
    void ipcRenderer.invoke('listening')
  },
}
contextBridge.exposeInMainWorld('desktop', bridge)
