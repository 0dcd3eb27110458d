/** Of a polygon seen from +z: positive if it runs counter-clockwise. Corners have x and y, and may have z. */
export function planArea(polygon: number[][]): number {
  let area = 0
  for (let k = 2; k < polygon.length; k++) {
    const first = polygon[0], a = polygon[k - 1], b = polygon[k] // prettier-ignore
    area += ((a[0] - first[0]) * (b[1] - first[1]) - (a[1] - first[1]) * (b[0] - first[0])) / 2
  }
  return area
}
