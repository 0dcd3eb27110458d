import { create } from 'zustand'
import { persist } from 'zustand/middleware'

export interface Preferences {
  /** For display and typing only: projects and exports are in mm. */
  unit: 'mm' | 'inch'
  theme: 'system' | 'light' | 'dark'
  perspective: boolean
  /** Undefined until the user picks some. */
  formats?: string[]
}

export const usePreferences = create<Preferences>()(
  persist((): Preferences => ({ unit: 'mm', theme: 'system', perspective: false }), { name: 'moldwright-preferences' }),
)

export const prefer = (changes: Partial<Preferences>): void => void usePreferences.setState(changes)
