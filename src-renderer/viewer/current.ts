// The viewer on screen, for commands and overlays.
import { useEffect, useReducer } from 'react'
import { create } from 'zustand'
import type { Viewer } from './viewer'

const useCurrent = create<{ viewer?: Viewer }>(() => ({}))

export const setViewer = (viewer?: Viewer): void => useCurrent.setState({ viewer })
export const currentViewer = (): Viewer | undefined => useCurrent.getState().viewer
export const useViewer = (): Viewer | undefined => useCurrent(({ viewer }) => viewer)

/** Renders the component again after each frame, for what must follow the camera. */
export function useFrames(viewer: Viewer): void {
  const [, next] = useReducer((count: number) => count + 1, 0)
  useEffect(() => viewer.onFrame(next), [viewer])
}
