import { linkOver, type DesktopBridge, type Host } from './host'

export const desktopHost = (bridge: DesktopBridge): Host => ({
  ...bridge,
  writesFolders: true,
  connect: (onLost) =>
    new Promise((resolve, reject) => {
      window.addEventListener('message', function take({ source, data, ports: [port] }) {
        if (source !== window || data !== 'engine-port') return
        window.removeEventListener('message', take)
        resolve(linkOver(port))
      })
      bridge.startEngine().then(onLost, reject)
    }),
})
