/** The array itself if it is long enough, or else a copy with room to spare. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (array.length >= length) return array;
  const larger = (array instanceof Int32Array ? new Int32Array(2 * length) : new Float64Array(2 * length)) as T;
  larger.set(array);
  return larger;
}
