// AssemblyScript, compiled by scripts/build-kernels.js. Which probes have material above them, and which below?
//
// All rays of one direction are parallel, so nothing is traced. The probes are sorted into rows and columns of the
// plan, and each triangle that faces up tests the probes under it, four at a time. A closed surface has such a
// triangle on top of every stretch of material, so those that face down are never needed.

const ABOVE = 1
const BELOW = 2

let vertexCount = 0
let triangleCount = 0
let probeCount = 0
let rows = 0
let columns = 0

// Written by the host. Normals and probes are three padded planes each: all x, all y, all z.
export let vertices: usize = 0
export let corners: usize = 0
export let normals: usize = 0
export let probes: usize = 0
export let weights: usize = 0

/** One byte per probe, written by `gather`. */
export let blocked: usize = 0

let projected: usize = 0
let upward: usize = 0
let flat: usize = 0
let cellOf: usize = 0
let starts: usize = 0
let order: usize = 0
let sortedX: usize = 0
let sortedY: usize = 0
let sortedZ: usize = 0
let flags: usize = 0
let spans: usize = 0

function padded(count: i32): i32 {
  return (count + 3) & ~3
}

/** Room for `count` 32-bit words, and for a vector read that starts at the last of them. */
function words(count: i32): usize {
  return heap.alloc((<usize>(count + 8)) << 2)
}

function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2)
}

/** Drops the previous scene and lays out memory for the next. */
export function reserve(vertexTotal: i32, triangleTotal: i32, probeTotal: i32, rowTotal: i32, columnTotal: i32): void {
  heap.reset()
  vertexCount = vertexTotal
  triangleCount = triangleTotal
  probeCount = probeTotal
  rows = rowTotal
  columns = columnTotal
  const lanes = padded(probeCount)
  vertices = words(3 * vertexCount)
  corners = words(3 * triangleCount)
  normals = words(3 * padded(triangleCount))
  probes = words(3 * lanes)
  weights = words(lanes)
  blocked = words(lanes >> 2)
  projected = words(4 * vertexCount)
  upward = words(padded(triangleCount))
  flat = words(3 * lanes)
  cellOf = words(lanes)
  starts = words(rows * columns + 1)
  order = words(lanes)
  sortedX = words(lanes)
  sortedY = words(lanes)
  sortedZ = words(lanes)
  flags = words(lanes)
  spans = words(2 * padded(rows))
}

function mad(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c)
}

function dot(x: v128, y: v128, z: v128, dx: f32, dy: f32, dz: f32): v128 {
  return mad(x, f32x4.splat(dx), mad(y, f32x4.splat(dy), f32x4.mul(z, f32x4.splat(dz))))
}

/** The nearest integers, for values under 2²². Adding 1.5 × 2²³ leaves them in the low bits, faster than a conversion. */
function nearest(values: v128): v128 {
  return i32x4.sub(f32x4.add(values, f32x4.splat(12582912)), i32x4.splat(0x4b400000))
}

function clamped(values: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(high, f32x4.pmax(low, values))
}

/** Leaves the vertices in `projected`, scaled so that the cell in column i and row j is centred on (i, j). */
function project(ux: f32, uy: f32, uz: f32, vx: f32, vy: f32, vz: f32, dx: f32, dy: f32, dz: f32): void {
  const byX = f32x4(ux, vx, dx, 0)
  const byY = f32x4(uy, vy, dy, 0)
  const byZ = f32x4(uz, vz, dz, 0)
  let low = f32x4.splat(Infinity)
  let high = f32x4.splat(-Infinity)
  const end = at(projected, 4 * vertexCount)
  for (let from = vertices, to = projected; to < end; from += 12, to += 16) {
    const partial = mad(v128.load32_splat(from, 4), byY, f32x4.mul(v128.load32_splat(from, 8), byZ))
    const p = mad(v128.load32_splat(from), byX, partial)
    low = f32x4.pmin(low, p)
    high = f32x4.pmax(high, p)
    v128.store(to, p)
  }
  const size = f32x4.pmax(f32x4.sub(high, low), f32x4.splat(1e-12))
  const scale = f32x4.div(f32x4(<f32>columns - 1, <f32>rows - 1, 1, 0), size)
  for (let p = projected; p < end; p += 16) v128.store(p, f32x4.mul(f32x4.sub(v128.load(p), low), scale))

  const plane = (<usize>padded(probeCount)) << 2
  const zero = f32x4.splat(0)
  for (let i: usize = 0; i < plane; i += 16) {
    const x = v128.load(probes + i)
    const y = v128.load(probes + plane + i)
    const z = v128.load(probes + 2 * plane + i)
    const u = f32x4.mul(f32x4.sub(dot(x, y, z, ux, uy, uz), lane0(low)), lane0(scale))
    const v = f32x4.mul(f32x4.sub(dot(x, y, z, vx, vy, vz), lane1(low)), lane1(scale))
    v128.store(flat + i, u)
    v128.store(flat + plane + i, v)
    v128.store(flat + 2 * plane + i, f32x4.mul(f32x4.sub(dot(x, y, z, dx, dy, dz), lane2(low)), lane2(scale)))
    const column = nearest(clamped(u, zero, f32x4.splat(<f32>columns - 1)))
    const row = nearest(clamped(v, zero, f32x4.splat(<f32>rows - 1)))
    v128.store(cellOf + i, i32x4.add(i32x4.mul(row, i32x4.splat(columns)), column))
  }
}

function lane0(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 0, 0, 0, 0)
}

function lane1(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 1, 1, 1)
}

function lane2(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 2, 2, 2)
}

/** A counting sort by cell. `starts` ends up with byte offsets into the sorted planes. */
function sortProbes(): void {
  const first = starts
  const cells = rows * columns
  const count = probeCount
  const plane = (<usize>padded(count)) << 2
  memory.fill(first, 0, (<usize>(cells + 5)) << 2)
  memory.fill(flags, 0, plane + 16)
  for (let i = 0; i < count; i++) {
    const cell = at(first, load<i32>(at(cellOf, i)))
    store<i32>(cell, load<i32>(cell) + 4)
  }
  const zero = i32x4.splat(0)
  let carry = zero
  for (let cell = first, last = at(first, cells); cell <= last; cell += 16) {
    let sums = v128.load(cell)
    sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 3, 4, 5, 6))
    sums = i32x4.add(i32x4.add(sums, v128.shuffle<i32>(zero, sums, 2, 3, 4, 5)), carry)
    v128.store(cell, sums)
    carry = v128.shuffle<i32>(sums, sums, 3, 3, 3, 3)
  }
  for (let i = 0; i < count; i++) {
    const cell = at(first, load<i32>(at(cellOf, i)))
    const to = load<u32>(cell) - 4
    const from = at(flat, i)
    store<u32>(cell, to)
    store<u32>(at(order, i), to)
    store<f32>(sortedX + to, load<f32>(from))
    store<f32>(sortedY + to, load<f32>(from + plane))
    store<f32>(sortedZ + to, load<f32>(from + 2 * plane))
  }
}

/** Lists the addresses of the corners of the triangles that face up, without a branch. Returns the list's end. */
function listUpward(dx: f32, dy: f32, dz: f32): usize {
  const plane = (<usize>padded(triangleCount)) << 2
  let end = upward
  for (let i: usize = 0; i < plane; i += 16) {
    const from = normals + i
    const rise = dot(v128.load(from), v128.load(from + plane), v128.load(from + 2 * plane), dx, dy, dz)
    const up = i32x4.bitmask(f32x4.gt(rise, f32x4.splat(1e-6)))
    for (let k = 0; k < 4; k++) {
      store<usize>(end, corners + 3 * i + 12 * k)
      end += ((up >> k) & 1) << 2
    }
  }
  return end
}

/**
 * Writes the first and last cell of each row that a triangle crosses, four rows at a time. CAD meshes are full of
 * long slivers, whose boxes hold far more probes than they do.
 */
function listSpans(a: v128, b: v128, c: v128, low: v128, high: v128, firstRow: i32, lastRow: i32): void {
  const xy = v128.shuffle<f32>(a, b, 0, 4, 1, 5)
  const x = v128.shuffle<f32>(xy, c, 0, 1, 4, 4)
  const y = v128.shuffle<f32>(xy, c, 2, 3, 5, 5)
  const rise = f32x4.sub(v128.shuffle<f32>(y, y, 1, 2, 0, 0), y)
  const run = f32x4.sub(v128.shuffle<f32>(x, x, 1, 2, 0, 0), x)
  // Counter-clockwise, edges that fall bound the left and those that rise the right. Level ones bound neither.
  const falls = f32x4.lt(rise, f32x4.splat(-1e-3))
  const rises = f32x4.gt(rise, f32x4.splat(1e-3))
  const slope = v128.and(f32x4.div(run, rise), v128.or(falls, rises))
  const middle = mad(slope, f32x4.sub(f32x4.splat(<f32>firstRow), y), x)
  const reach = mad(f32x4.abs(slope), f32x4.splat(0.501), f32x4.splat(0.01))
  const left = v128.bitselect(f32x4.sub(middle, reach), f32x4.splat(-1e9), falls)
  const right = v128.bitselect(f32x4.add(middle, reach), f32x4.splat(1e9), rises)
  const least = lane0(low)
  const most = lane0(high)
  let step = f32x4(0, 1, 2, 3)
  let offset = i32x4.mul(i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstRow)), i32x4.splat(columns))
  for (let row = firstRow, to = spans; row <= lastRow; row += 4, to += 32) {
    const s0 = f32x4.mul(lane0(slope), step)
    const s1 = f32x4.mul(lane1(slope), step)
    const s2 = f32x4.mul(lane2(slope), step)
    const from = f32x4.pmax(
      f32x4.pmax(f32x4.add(lane0(left), s0), f32x4.add(lane1(left), s1)),
      f32x4.add(lane2(left), s2),
    )
    const till = f32x4.pmin(
      f32x4.pmin(f32x4.add(lane0(right), s0), f32x4.add(lane1(right), s1)),
      f32x4.add(lane2(right), s2),
    )
    const first = i32x4.add(nearest(clamped(from, least, most)), offset)
    const last = i32x4.add(nearest(clamped(till, least, most)), offset)
    v128.store(to, v128.shuffle<i32>(first, last, 0, 4, 1, 5))
    v128.store(to, v128.shuffle<i32>(first, last, 2, 6, 3, 7), 16)
    step = f32x4.add(step, f32x4.splat(4))
    offset = i32x4.add(offset, i32x4.splat(4 * columns))
  }
}

function castShadows(end: usize): void {
  const points = projected
  const first = starts
  const width = columns
  const list = spans
  const xs = sortedX
  const plane = sortedY - sortedX
  for (let next = upward; next < end; next += 4) {
    const triangle = load<usize>(next)
    const a = v128.load(points + (load<u32>(triangle) << 4))
    const b = v128.load(points + (load<u32>(triangle, 4) << 4))
    const c = v128.load(points + (load<u32>(triangle, 8) << 4))
    const low = f32x4.pmin(f32x4.pmin(a, b), c)
    const high = f32x4.pmax(f32x4.pmax(a, b), c)
    const box = nearest(v128.shuffle<f32>(low, high, 0, 1, 4, 5))
    const firstRow = i32x4.extract_lane(box, 1)
    const lastRow = i32x4.extract_lane(box, 3)
    if (lastRow - firstRow < 2) {
      const left = firstRow * width + i32x4.extract_lane(box, 0)
      const right = firstRow * width + i32x4.extract_lane(box, 2)
      store<i32>(list, left)
      store<i32>(list, right, 4)
      store<i32>(list, left + width, 8)
      store<i32>(list, right + width, 12)
    } else listSpans(a, b, c, low, high, firstRow, lastRow)

    // Barycentric weights of b and c, and the plane's height, as linear functions of the offset from a.
    const u = f32x4.sub(b, a)
    const v = f32x4.sub(c, a)
    const inverse = f32x4.div(f32x4.splat(1), f32x4.sub(f32x4.mul(lane0(u), lane1(v)), f32x4.mul(lane1(u), lane0(v))))
    const bx = f32x4.mul(lane1(v), inverse)
    const by = f32x4.mul(lane0(v), inverse)
    const cx = f32x4.mul(lane1(u), inverse)
    const cy = f32x4.mul(lane0(u), inverse)
    const bz = lane2(u)
    const cz = lane2(v)
    const ax = lane0(a)
    const ay = lane1(a)
    const az = lane2(a)
    for (let span = list, last = list + ((<usize>(lastRow - firstRow)) << 3); span <= last; span += 8) {
      // Lanes past the span's end hold other probes, for which the test is as true.
      const stop = xs + load<u32>(at(first, load<i32>(span, 4)), 4)
      for (let p = xs + load<u32>(at(first, load<i32>(span))); p < stop; p += 16) {
        const x = f32x4.sub(v128.load(p), ax)
        const y = f32x4.sub(v128.load(p + plane), ay)
        const wb = f32x4.sub(f32x4.mul(x, bx), f32x4.mul(y, by))
        const wc = f32x4.sub(f32x4.mul(y, cy), f32x4.mul(x, cx))
        const inside = v128.and(
          f32x4.ge(f32x4.pmin(wb, wc), f32x4.splat(0)),
          f32x4.le(f32x4.add(wb, wc), f32x4.splat(1)),
        )
        if (!v128.any_true(inside)) continue
        const over = f32x4.gt(mad(wb, bz, mad(wc, cz, az)), v128.load(p + 2 * plane))
        // A true lane is −1, which turns BELOW into ABOVE.
        const side = v128.and(inside, i32x4.add(over, i32x4.splat(BELOW)))
        v128.store(p + 3 * plane, v128.or(v128.load(p + 3 * plane), side))
      }
    }
  }
}

/** The weight of the probes that are blocked both ways along d. u, v and d are a right-handed orthonormal frame. */
export function sweep(ux: f32, uy: f32, uz: f32, vx: f32, vy: f32, vz: f32, dx: f32, dy: f32, dz: f32): f64 {
  project(ux, uy, uz, vx, vy, vz, dx, dy, dz)
  sortProbes()
  castShadows(listUpward(dx, dy, dz))
  let trapped: f64 = 0
  for (let i = 0; i < probeCount; i++) {
    const both = load<i32>(flags + load<u32>(at(order, i))) == (ABOVE | BELOW)
    trapped += reinterpret<f32>(load<i32>(at(weights, i)) & -(<i32>both))
  }
  return trapped
}

/** Copies the last sweep's findings to `blocked`, in the probes' own order. */
export function gather(): void {
  for (let i = 0; i < probeCount; i++) store<u8>(blocked + i, load<u8>(flags + load<u32>(at(order, i))))
}
