/**
 * A concave, piecewise-linear value of a count. Piece `i` gives each unit from `starts[i]` up to the next start the
 * value `slopes[i]`, where unit 0 is the first. The last piece has no end.
 */
export class ConcaveFunction {
  readonly starts: number[] = [0];
  readonly slopes: number[] = [0];
  /** The arrays never shrink, so that an update does not allocate. Entries from here on are stale. */
  pieces = 1;

  /** The piece that holds a unit. */
  pieceOf(unit: number): number {
    let piece = 0;
    while (piece + 1 < this.pieces && this.starts[piece + 1] <= unit) piece++;
    return piece;
  }

  endOf(piece: number): number {
    return piece + 1 < this.pieces ? this.starts[piece + 1] : Number.POSITIVE_INFINITY;
  }

  /** What one more is worth, given `count`. */
  slopeAt(count: number): number {
    return this.slopes[this.pieceOf(count)];
  }

  /** Replaces the function. Starts rise from 0, and slopes do not rise. */
  assign(starts: readonly number[], slopes: readonly number[]): void {
    this.pieces = 0;
    for (let piece = 0; piece < starts.length; piece++) this.append(starts[piece], slopes[piece]);
  }

  /**
   * The CAVE step. Moves the `width` slopes below `count` towards `oneFewer` and those above it towards `oneMore`,
   * by the share `step`, and then levels the slopes further out until the function is concave again.
   */
  update(count: number, oneFewer: number, oneMore: number, step: number, width: number): void {
    const { starts, slopes } = this;
    const low = Math.max(0, count - width);
    const high = count + width;
    const first = this.splitAt(low);
    const middle = this.splitAt(count);
    const beyond = this.splitAt(high);
    const below = Math.max(oneFewer, oneMore);
    for (let piece = first; piece < beyond; piece++) {
      slopes[piece] = (1 - step) * slopes[piece] + step * (piece < middle ? below : oneMore);
    }
    const highest = slopes[first];
    const lowest = slopes[beyond - 1];
    const pieces = this.pieces;
    this.pieces = 0;
    for (let piece = 0; piece < pieces; piece++) {
      const slope = slopes[piece];
      const levelled = piece < first ? Math.max(slope, highest) : piece < beyond ? slope : Math.min(slope, lowest);
      this.append(starts[piece], levelled);
    }
  }

  private append(start: number, slope: number): void {
    if (this.pieces > 0 && this.slopes[this.pieces - 1] === slope) return;
    this.starts[this.pieces] = start;
    this.slopes[this.pieces++] = slope;
  }

  /** Makes a piece start at this unit, and returns it. */
  private splitAt(unit: number): number {
    const { starts, slopes } = this;
    const piece = this.pieceOf(unit);
    if (starts[piece] === unit) return piece;
    for (let moved = this.pieces++; moved > piece; moved--) {
      starts[moved] = starts[moved - 1];
      slopes[moved] = slopes[moved - 1];
    }
    starts[piece + 1] = unit;
    return piece + 1;
  }
}
