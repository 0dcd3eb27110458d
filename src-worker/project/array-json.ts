// JSON for values that hold typed arrays. The caller keeps the arrays' bytes: in a zip, or behind the text of a message.
// An object with the key "$" stands for something that JSON lacks.

const ARRAY_TYPES = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  u32: Uint32Array,
  i32: Int32Array,
  f32: Float32Array,
  f64: Float64Array,
}
type ArrayType = keyof typeof ARRAY_TYPES

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null

/** `keep` stores an array's bytes and returns their name. An array that occurs twice is stored once. */
export function toArrayJson(root: unknown, keep: (bytes: Uint8Array) => string): string {
  const names = new Map<ArrayBufferView, string>()
  return JSON.stringify(root, function (this: Record<string, unknown>, key, value: unknown) {
    // Node's Buffer has turned itself into `value` by now.
    const original = this[key]
    if (ArrayBuffer.isView(original)) {
      const [type] = Object.entries(ARRAY_TYPES).find(([, Type]) => original instanceof Type) ?? ['u8']
      const { buffer, byteOffset, byteLength } = original
      if (!names.has(original)) names.set(original, keep(new Uint8Array(buffer, byteOffset, byteLength)))
      return { $: type, at: names.get(original) }
    }
    if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', text: String(value) }
    return isObject(value) && Object.hasOwn(value, '$') ? { $: 'object', entries: Object.entries(value) } : value
  })
}

/** `find` returns the bytes of that name. Throws on text that `toArrayJson` cannot have written. */
export function fromArrayJson(text: string, find: (name: string) => Uint8Array): unknown {
  const arrays = new Map<string, ArrayBufferView>()
  return JSON.parse(text, (_key, value: unknown) => {
    if (!isObject(value) || !Object.hasOwn(value, '$')) return value
    if (value.$ === 'number') return Number(value.text)
    if (value.$ === 'object') return Object.fromEntries(value.entries as [string, unknown][])
    const [type, name] = [String(value.$), String(value.at)]
    if (!Object.hasOwn(ARRAY_TYPES, type)) throw new Error(`"${type}" is no type of array`)
    // The copy aligns the bytes, and gives the array a buffer of its own.
    const id = `${type} ${name}`
    if (!arrays.has(id)) arrays.set(id, new ARRAY_TYPES[type as ArrayType](new Uint8Array(find(name)).buffer))
    return arrays.get(id)
  })
}
