// Everything that a menu, a shortcut or a toolbar can do.
import { version } from '../../package.json'
import { ask } from '../state/activity'
import { close, openPicked, replacePart, save } from '../state/documents'
import { buildMold } from '../state/mold-edits'
import { prefer, usePreferences, type Preferences } from '../state/preferences'
import { redo, undo, useSession } from '../state/session'
import { goTo, setView, STEP_TITLES, useView, type StepName } from '../state/view'
import { VIEWS } from '../viewer/camera'
import { currentViewer } from '../viewer/current'
import { togglePlaying } from '../viewer/player'

export interface Command {
  label: string
  /** As `KeyboardEvent.key` in lower case, after `mod+` (Ctrl or ⌘) and `shift+`. Menus show the first. */
  keys?: string[]
  run(): void
  isEnabled?(): boolean
  isOn?(): boolean
}

const session = useSession.getState
const view = useView.getState
const isOpen = (): boolean => session().project !== undefined

const onProject = (label: string, keys: string[], run: () => unknown, more: Partial<Command> = {}): Command => ({
  label,
  keys,
  run: () => void run(),
  isEnabled: isOpen,
  ...more,
})

const preference = <Key extends keyof Preferences>(label: string, key: Key, value: Preferences[Key]): Command => ({
  label,
  run: () => prefer({ [key]: value }),
  isOn: () => usePreferences.getState()[key] === value,
})

const look = (name: keyof typeof VIEWS, ...keys: string[]): Command =>
  onProject(`${name} view`, keys, () => currentViewer()?.fit(VIEWS[name]))
const isPerspective = (): boolean => usePreferences.getState().perspective

export const COMMANDS = {
  open: { label: 'Open…', keys: ['mod+o'], run: () => void openPicked() } as Command,
  save: onProject('Save', ['mod+s'], () => save()),
  saveAs: onProject('Save as…', ['mod+shift+s'], () => save(true)),
  replace: onProject('Replace part with a revision…', [], replacePart),
  export: onProject('Export…', ['mod+e'], () => goTo('export')),
  close: onProject('Close', [], close),

  undo: onProject('Undo', ['mod+z'], undo, { isEnabled: () => session().past.length > 0 }),
  redo: onProject('Redo', ['mod+shift+z', 'mod+y'], redo, { isEnabled: () => session().future.length > 0 }),
  deselect: onProject('Clear selection', ['escape'], () =>
    setView({ selection: [], pointer: 'look', focus: undefined }),
  ),

  build: onProject('Build mold', ['mod+enter'], buildMold, {
    isEnabled: () => session().project?.part.watertight === true,
  }),
  play: onProject('Play or pause the opening', ['o'], togglePlaying),

  fit: onProject('Fit', ['f'], () => currentViewer()?.fit()),
  isometric: look('Isometric', 'i'),
  perspective: onProject('Perspective', ['p'], () => prefer({ perspective: !isPerspective() }), {
    isOn: isPerspective,
  }),
  section: onProject(
    'Section',
    ['s'],
    () => setView({ section: view().section ? undefined : { axis: 1, at: 0.5, flipped: false } }),
    {
      isOn: () => view().section !== undefined,
    },
  ),
  measure: onProject('Measure', ['m'], () => setView({ pointer: view().pointer === 'measure' ? 'look' : 'measure' }), {
    isOn: () => view().pointer === 'measure',
  }),
  showAll: onProject('Show all solids', ['a'], () => setView({ hidden: [] })),
}

const STEPS = Object.entries(STEP_TITLES).map(([name, title], i) =>
  onProject(title, [String(i + 1)], () => goTo(name as StepName)),
)
const SIDES = [
  look('Front', 'shift+f'),
  look('Back'),
  look('Left'),
  look('Right', 'shift+r'),
  look('Top', 'shift+t'),
  look('Bottom'),
]
const C = COMMANDS

const ABOUT = [
  `Version ${version}, under the MIT licence.`,
  'STEP and IGES are read by Open CASCADE Technology, under the GNU LGPL 2.1.',
  'NOTICES.md, which comes with the program, lists all the software in it and their licences.',
]

const CONTROLS = [
  'Turn: drag, or the arrow keys',
  'Pan: drag with the right button or with Shift',
  'Zoom: the wheel, or + and −',
  'Brush: hold Alt to erase',
  'Numbers take a decimal comma and a unit: 0,5 or 3/8 in. An empty field goes back to automatic.',
]
const explain = (label: string, text: string): Command => ({
  label,
  run: () => void ask({ title: label, text, answers: ['Close'] }),
})

/** Each menu as groups of commands. */
export const MENUS: Record<string, Command[][]> = {
  File: [[C.open, C.replace], [C.save, C.saveAs, C.export], [C.close]],
  Edit: [[C.undo, C.redo], [C.deselect]],
  Mold: [[C.build, C.play], STEPS],
  View: [
    [C.fit, C.isometric, ...SIDES],
    [C.perspective, C.section, C.measure, C.showAll],
  ],
  Settings: [
    [preference('Millimetres', 'unit', 'mm'), preference('Inches', 'unit', 'inch')],
    [
      preference('Light', 'theme', 'light'),
      preference('Dark', 'theme', 'dark'),
      preference('As the system', 'theme', 'system'),
    ],
  ],
  Help: [[explain('Mouse and typing', CONTROLS.join('\n')), explain('About Moldwright', ABOUT.join('\n'))]],
}

const MOD = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl'

export const shortcutText = ({ keys = [] }: Command): string =>
  (keys[0] ?? '')
    .replace('mod', MOD)
    .replace('escape', 'esc')
    .replace(/(^|\+)./g, (start) => start.toUpperCase())

export function runShortcut(event: KeyboardEvent): void {
  const target = event.target as HTMLElement
  const hasMod = event.ctrlKey || event.metaKey
  const pressed = `${hasMod ? 'mod+' : ''}${event.shiftKey && !/\d/.test(event.key) ? 'shift+' : ''}${event.key.toLowerCase()}`
  const command = Object.values(MENUS)
    .flat(2)
    .find(({ keys }) => keys?.includes(pressed))
  if (!command || event.altKey || event.defaultPrevented || document.querySelector('dialog[open]')) return

  // Plain keys belong to whatever takes text; so does undo, while there is typing to undo.
  const takesText = target.matches('select, textarea, input:not([type=range], [type=checkbox])')
  const isUndo = command === C.undo || command === C.redo
  if (takesText && (!hasMod || (isUndo && target.matches('[data-typing], [type=search]')))) return
  event.preventDefault()
  // Leaving a field hands in its text, so that Save and Build get it.
  if (takesText) target.blur()
  if (command.isEnabled?.() ?? true) command.run()
}
