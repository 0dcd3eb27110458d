// What the meshes of a slicer's project are for. The model alone shows them all as solid.
import { InputError } from '../../errors'
import { readXml } from './3mf-xml'
import { quoted } from './text'

export const SOLID = 'solid'
export const NEGATIVE = 'negative volume'

/** `SOLID`, `NEGATIVE`, or the name of something that is not printed, such as `modifier`. */
export type Role = string

/** One mesh of a slicer's object. PrusaSlicer gives a range of the object's triangles, and Bambu Studio a component. */
export interface Volume {
  name: string
  role: Role
  /** Inclusive. */
  triangles?: [number, number]
  /** The id of the object that the component places. */
  component?: string
}

/** PrusaSlicer's and its forks' file, and that of Bambu Studio and OrcaSlicer. */
export const SLICER_SETTINGS = /^metadata\/(\w+_model|model_settings)\.config$/

// prettier-ignore
const ROLES = new Map(Object.entries({
  ModelPart: SOLID, normal_part: SOLID,
  NegativeVolume: NEGATIVE, negative_part: NEGATIVE,
  ParameterModifier: 'modifier', modifier_part: 'modifier',
  SupportBlocker: 'support blocker', support_blocker: 'support blocker',
  SupportEnforcer: 'support enforcer', support_enforcer: 'support enforcer',
}))

/** The types that forks have added, such as seam markers, are none of them printed. */
const roleOf = (type: string): Role => ROLES.get(type) ?? `${quoted(type)} volume`

/** Cura keeps a mesh's role in the model, as a setting that is true. */
// prettier-ignore
export const CURA_ROLES = new Map(Object.entries({
  'cura:anti_overhang_mesh': 'support blocker', 'cura:support_mesh': 'support',
  'cura:infill_mesh': 'modifier', 'cura:cutting_mesh': 'modifier',
}))

/** The volumes of each object of the root model, by its id. */
export function readVolumes(bytes: Uint8Array): Map<string, Volume[]> {
  const objects = new Map<string, Volume[]>()
  let volumes: Volume[] = []
  let volume: Volume | undefined
  const isVolume = (tag: string): boolean => tag === 'volume' || tag === 'part'
  readXml(bytes, "slicer's list of volumes", {
    open(tag, { id = '', firstid, lastid, subtype, key, value = '' }) {
      if (tag === 'object') objects.set(id, (volumes = []))
      else if (isVolume(tag)) {
        volume = { name: '', role: subtype ? roleOf(subtype) : SOLID }
        if (firstid === undefined) volume.component = id
        else volume.triangles = [Number(firstid), Number(lastid)]
        volumes.push(volume)
      } else if (tag === 'metadata' && volume) {
        if (key === 'name') volume.name = value
        else if (key === 'volume_type' || key === 'part_type') volume.role = roleOf(value)
        // The older key, which is written for every volume that is not solid, before `volume_type`.
        else if (key === 'modifier' && value === '1' && volume.role === SOLID) volume.role = 'modifier'
      }
      return true
    },
    close(tag) {
      if (isVolume(tag)) volume = undefined
    },
  })
  return objects
}

/** Components may share one mesh and differ in role, so the position in the list counts before the id. */
export const volumeOfComponent = (volumes: Volume[], index: number, id: string): Volume | undefined =>
  volumes[index]?.component === id ? volumes[index] : volumes.find(({ component }) => component === id)

/** Divides an object's `count` triangles into runs. Those that no volume claims go with `whole`. */
export function runsOf(volumes: Volume[], count: number, whole: Volume): (Volume & { triangles: [number, number] })[] {
  const claimed = volumes.flatMap(({ triangles, ...volume }) => (triangles ? [{ ...volume, triangles }] : []))
  const runs: typeof claimed = []
  let next = 0
  for (const run of claimed.sort((a, b) => a.triangles[0] - b.triangles[0])) {
    const [first, last] = run.triangles
    if (!(Number.isInteger(first) && Number.isInteger(last) && first >= next && last >= first && last < count)) {
      throw new InputError("The slicer's list of volumes in the 3MF file does not fit the model's triangles.")
    }
    if (first > next) runs.push({ ...whole, triangles: [next, first - 1] })
    runs.push(run)
    next = last + 1
  }
  return next < count ? [...runs, { ...whole, triangles: [next, count - 1] }] : runs
}
