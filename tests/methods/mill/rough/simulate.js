// Replays written G-code on a height map. It shares no code with the planner, and knows only the text, the tools'
// sizes and the part's triangles.

const RAPID = 5000
const SHARED = ['G0', 'G1', 'G4', 'G17', 'G21', 'G40', 'G54', 'G61', 'G80', 'G90', 'G94', 'M2', 'M3', 'M5']
const CODES = { grbl: SHARED, linuxcnc: [...SHARED, 'G43', 'G64', 'M6'] }
const LETTERS = { grbl: 'XYZFSP', linuxcnc: 'XYZFSPQTH' }

/** The straight moves of a program. Throws on whatever the controller would refuse or a machinist would fear. */
export function movesOf(text, controller, tool) {
  const moves = []
  const seen = new Set()
  let [at, feed, spinning, offset] = [[NaN, NaN, NaN], 0, false, tool]
  for (const line of text.trimEnd().split('\n')) {
    const refuse = (why) => {
      throw new Error(`${why}: ${line}`)
    }
    if (line.length > 79 || /[^ -}]|[!?%;]/.test(line)) refuse('Unsafe line')
    if (seen.has('M2')) refuse('After the end')
    if (/^\([^()]*\)$/.test(line)) continue
    const [codes, values] = [[], {}]
    for (const word of line.split(' ')) {
      if (CODES[controller].includes(word)) codes.push(word)
      else if (/^[A-Z]-?\d+(\.\d+)?$/.test(word) && LETTERS[controller].includes(word[0]))
        values[word[0]] = +word.slice(1)
      else refuse('Unknown word')
    }
    for (const code of codes) seen.add(code)
    if (codes.includes('M6')) [tool, at, spinning] = [values.T, [NaN, NaN, NaN], false]
    if (codes.includes('G43')) offset = values.H
    if (codes.includes('M3')) spinning = values.S > 0
    if (codes.includes('M5')) spinning = false
    feed = values.F ?? feed
    const to = [values.X ?? at[0], values.Y ?? at[1], values.Z ?? at[2]]
    const rapid = codes.includes('G0')
    if (!rapid && !codes.includes('G1')) continue
    if (!seen.has('G21') || !seen.has('G90') || offset !== tool) refuse('Units, mode or tool length not set')
    if (!rapid && !(feed > 0 && spinning)) refuse('No feed or no spindle')
    if (!at.some(Number.isNaN)) moves.push({ from: at, to, rapid, feed: rapid ? RAPID : feed, tool, line })
    else if (!rapid || !(to[2] > 0)) refuse('Not above the stock while the place is unknown')
    at = to
  }
  if (!seen.has('M2')) throw new Error('The program has no end')
  return moves
}

function gridOver({ min, max }, cell) {
  const [nx, ny] = [0, 1].map((k) => Math.ceil((max[k] - min[k]) / cell))
  // Where each row and each column has its samples within the cells: staggered, so that straight walls count fairly.
  const stagger = Float64Array.from({ length: Math.max(nx, ny) }, (_, k) => (0.5 + k * 0.618034) % 1)
  return { stagger, nx, ny, x0: min[0], y0: min[1], dx: (max[0] - min[0]) / nx, dy: (max[1] - min[1]) / ny }
}

/**
 * For each cell, the part's height at its sample; and the highest point of any edge in it, with its exact place,
 * so that a wall thinner than a cell is seen too.
 */
function surveyed({ positions, triangles }, { stagger, nx, ny, x0, y0, dx, dy }) {
  const heights = new Float64Array(nx * ny).fill(-Infinity)
  const peaks = new Float64Array(3 * nx * ny).fill(-Infinity)
  const column = (x) => Math.min(nx - 1, Math.max(0, Math.floor((x - x0) / dx)))
  const row = (y) => Math.min(ny - 1, Math.max(0, Math.floor((y - y0) / dy)))
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [...positions.subarray(3 * triangles[t + k], 3 * triangles[t + k] + 3)])
    for (const [p, q] of [
      [a, b],
      [b, c],
      [c, a],
    ]) {
      const steps = Math.ceil(Math.hypot(q[0] - p[0], q[1] - p[1]) / dx) + 1
      for (let s = 0; s < steps; s++) {
        const point = p.map((value, k) => value + ((q[k] - value) * s) / steps)
        const i = 3 * (row(point[1]) * nx + column(point[0]))
        if (point[2] > peaks[i + 2]) peaks.set(point, i)
      }
    }
    const twice = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    if (twice < 1e-12) continue
    for (let j = row(Math.min(a[1], b[1], c[1])); j <= row(Math.max(a[1], b[1], c[1])); j++) {
      for (let i = column(Math.min(a[0], b[0], c[0])), last = column(Math.max(a[0], b[0], c[0])); i <= last; i++) {
        const x = x0 + (i + stagger[j]) * dx - a[0], y = y0 + (j + stagger[i]) * dy - a[1] // prettier-ignore
        const u = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / twice
        const v = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / twice
        if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9) continue
        heights[j * nx + i] = Math.max(heights[j * nx + i], a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]))
      }
    }
  }
  return { heights, peaks }
}

/** The lowest that the tip is during a move while its axis is within `radius` of (x, y). */
function lowestOver({ from, to }, x, y, radius) {
  const ux = to[0] - from[0], uy = to[1] - from[1], px = x - from[0], py = y - from[1] // prettier-ignore
  const square = ux * ux + uy * uy
  const outside = px * px + py * py - radius * radius
  if (square === 0) return outside < 0 ? Math.min(from[2], to[2]) : Infinity
  const middle = (px * ux + py * uy) / square
  const spread = middle * middle - outside / square
  if (spread <= 0) return Infinity
  const enters = Math.max(0, middle - Math.sqrt(spread)), leaves = Math.min(1, middle + Math.sqrt(spread)) // prettier-ignore
  return enters > leaves ? Infinity : from[2] + (to[2] - from[2]) * (to[2] < from[2] ? leaves : enters)
}

/**
 * `faults` holds the first line of each kind: gouge (into the allowance, with no slack), shank, holder, spindle,
 * rapid, plunge and overload. The flutes and a shank of their width may shave a `film` off a wall.
 */
export function simulate(moves, { mesh, stock, tools, allowance = 0, film = 0.1, rampAngle = 3, cell = 0.3 }) {
  const grid = gridOver(stock, cell)
  const { stagger, nx, ny, x0, y0, dx, dy } = grid
  const { heights, peaks } = surveyed(mesh, grid)
  const left = new Float64Array(nx * ny).fill(stock.max[2])
  const faults = {}
  let minutes = 0

  function near({ from, to }, radius, visit) {
    const i0 = Math.max(0, Math.floor((Math.min(from[0], to[0]) - radius - x0) / dx))
    const i1 = Math.min(nx - 1, Math.floor((Math.max(from[0], to[0]) + radius - x0) / dx))
    const j0 = Math.max(0, Math.floor((Math.min(from[1], to[1]) - radius - y0) / dy))
    const j1 = Math.min(ny - 1, Math.floor((Math.max(from[1], to[1]) + radius - y0) / dy))
    for (let j = j0; j <= j1; j++)
      for (let i = i0; i <= i1; i++) visit(j * nx + i, x0 + (i + stagger[j]) * dx, y0 + (j + stagger[i]) * dy)
  }

  for (const move of moves) {
    const { from, to, rapid, line } = move
    const tool = tools.find(({ number }) => number === move.tool)
    const radius = tool.diameter / 2
    const [run, drop] = [Math.hypot(to[0] - from[0], to[1] - from[1]), from[2] - to[2]]
    const lowest = Math.min(from[2], to[2])
    minutes += Math.hypot(run, drop) / move.feed
    if (lowest < stock.min[2] - 0.001) faults.table ??= line

    function keepOut(kind, width, height) {
      if (lowest + height >= stock.max[2]) return
      near(move, width, (c, x, y) => {
        const over = left[c] - height - 0.002
        if (over > lowest && over > lowestOver(move, x, y, width)) faults[kind] ??= `${line} at ${x}, ${y}`
      })
    }
    keepOut('shank', tool.shankDiameter / 2 - (tool.shankDiameter > tool.diameter ? 0 : film), tool.fluteLength)
    keepOut('holder', tool.holderDiameter / 2, tool.stickout)
    if (tool.spindleDiameter) keepOut('spindle', tool.spindleDiameter / 2, tool.stickout + tool.holderLength)
    if (rapid) keepOut('rapid', radius - film, 0)
    else if (drop > (run + 0.002) * Math.tan((rampAngle * Math.PI) / 180) + 0.002) keepOut('plunge', radius - film, 0)
    else keepOut('overload', radius - film, tool.depthOfCut)

    const wide = radius + allowance
    const below = lowest - allowance + 0.001
    const dips = (x, y, z) => z > below && z > lowestOver(move, x, y, wide) - allowance + 0.001
    near(move, wide, (c, x, y) => {
      if (dips(x, y, heights[c]) || dips(peaks[3 * c], peaks[3 * c + 1], peaks[3 * c + 2])) faults.gouge ??= line
      if (left[c] > lowest) left[c] = Math.min(left[c], lowestOver(move, x, y, radius))
    })
  }
  const removed = left.reduce((sum, z) => sum + (stock.max[2] - z) * dx * dy, 0)
  const leftover = left.reduce((sum, z, c) => sum + (z - Math.max(stock.min[2], heights[c])) * dx * dy, 0)
  return { faults, removed, leftover, minutes }
}

export const textOf = ({ files }, name) => new TextDecoder().decode(files.find((file) => file.name === name).bytes)

/** Replays a result's whole program against the part as it was given, placed by the result's frame. */
export function replay(result, part, options) {
  const { origin, x, y, z } = result.frame
  const positions = part.positions.map((_, i) => {
    const first = i - (i % 3)
    return [x, y, z][i % 3].reduce((sum, value, k) => sum + value * (part.positions[first + k] - origin[k]), 0)
  })
  const { stock, tools, program } = result.details
  const moves = movesOf(textOf(result, program), 'linuxcnc')
  return simulate(moves, { mesh: { positions, triangles: part.triangles }, stock, tools, ...options })
}
