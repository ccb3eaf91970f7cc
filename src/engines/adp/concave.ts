/** The pieces that a new function has room for. Few ever need more. */
const USUAL_ROOM = 8;
const BLOCK_CELLS = 2 ** 14;

// New functions share a block, in the order of their making, which is the order in which a pass visits them. With an
// array each they scatter, and a period costs more once the horizon outgrows the processor's cache.
let block = new Float64Array(0);
let blockUsed = 0;

/**
 * A concave, piecewise-linear value of a count. A piece gives each unit from its start up to the next piece's start
 * one value, its slope. The first unit is unit 0, and the last piece has no end.
 */
export class ConcaveFunction {
  pieces = 1;
  /** Piece `i` has its start at `cells[offset + 2i]`, and its slope in the next cell. */
  private cells: Float64Array;
  private offset: number;
  private room = USUAL_ROOM;

  constructor() {
    if (blockUsed === block.length) [block, blockUsed] = [new Float64Array(BLOCK_CELLS), 0];
    this.cells = block;
    this.offset = blockUsed;
    blockUsed += 2 * USUAL_ROOM;
  }

  startOf(piece: number): number {
    return this.cells[this.offset + 2 * piece];
  }

  endOf(piece: number): number {
    return piece + 1 < this.pieces ? this.startOf(piece + 1) : Number.POSITIVE_INFINITY;
  }

  slopeOf(piece: number): number {
    return this.cells[this.offset + 2 * piece + 1];
  }

  /** The piece that holds a unit. */
  pieceOf(unit: number): number {
    let piece = 0;
    while (piece + 1 < this.pieces && this.startOf(piece + 1) <= unit) piece++;
    return piece;
  }

  /** What one more is worth, given `count`. */
  slopeAt(count: number): number {
    return this.slopeOf(this.pieceOf(count));
  }

  toLists(): [starts: number[], slopes: number[]] {
    const pieces = Array.from({ length: this.pieces }, (_, piece) => piece);
    return [pieces.map((piece) => this.startOf(piece)), pieces.map((piece) => this.slopeOf(piece))];
  }

  /** Replaces the function. Starts rise from 0, and slopes do not rise. */
  assign(starts: readonly number[], slopes: readonly number[]): void {
    this.pieces = 0;
    this.reserve(starts.length);
    for (let piece = 0; piece < starts.length; piece++) this.append(starts[piece], slopes[piece]);
  }

  /** Becomes `base` up to the unit `last`, with every slope raised by `shift` and kept at `least` or more. */
  assignShifted(base: ConcaveFunction, last: number, shift: number, least: number): void {
    const pieces = base.pieceOf(last) + 1;
    this.reserve(pieces);
    this.pieces = pieces;
    for (let piece = 0; piece < pieces; piece++)
      this.put(piece, base.startOf(piece), Math.max(least, base.slopeOf(piece) + shift));
  }

  /**
   * The CAVE step. Moves the `width` slopes below `count` towards `oneFewer` and those above it towards `oneMore`,
   * by the share `step`, and then levels the slopes further out until the function is concave again.
   */
  update(count: number, oneFewer: number, oneMore: number, step: number, width: number): void {
    const first = this.splitAt(Math.max(0, count - width));
    const middle = this.splitAt(count);
    const beyond = this.splitAt(count + width);
    const below = Math.max(oneFewer, oneMore);
    for (let piece = first; piece < beyond; piece++) {
      this.put(
        piece,
        this.startOf(piece),
        (1 - step) * this.slopeOf(piece) + step * (piece < middle ? below : oneMore),
      );
    }
    const highest = this.slopeOf(first);
    const lowest = this.slopeOf(beyond - 1);
    const pieces = this.pieces;
    this.pieces = 0;
    for (let piece = 0; piece < pieces; piece++) {
      const slope = this.slopeOf(piece);
      const levelled = piece < first ? Math.max(slope, highest) : piece < beyond ? slope : Math.min(slope, lowest);
      this.append(this.startOf(piece), levelled);
    }
  }

  private put(piece: number, start: number, slope: number): void {
    this.cells[this.offset + 2 * piece] = start;
    this.cells[this.offset + 2 * piece + 1] = slope;
  }

  private append(start: number, slope: number): void {
    if (this.pieces === 0 || this.slopeOf(this.pieces - 1) !== slope) this.put(this.pieces++, start, slope);
  }

  /** Makes a piece start at this unit, and returns it. */
  private splitAt(unit: number): number {
    const piece = this.pieceOf(unit);
    if (this.startOf(piece) === unit) return piece;
    this.reserve(this.pieces + 1);
    for (let moved = this.pieces++; moved > piece + 1; moved--)
      this.put(moved, this.startOf(moved - 1), this.slopeOf(moved - 1));
    this.put(piece + 1, unit, this.slopeOf(piece));
    return piece + 1;
  }

  /** A function that outgrows its room moves to an array of its own. */
  private reserve(pieces: number): void {
    if (pieces <= this.room) return;
    const cells = new Float64Array(4 * pieces);
    cells.set(this.cells.subarray(this.offset, this.offset + 2 * this.pieces));
    [this.cells, this.offset, this.room] = [cells, 0, 2 * pieces];
  }
}
