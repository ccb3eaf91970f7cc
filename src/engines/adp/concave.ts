import { withRoom } from '../../flow/typed-arrays.js';

/** The pieces that a new function has room for. Few ever need more. */
const USUAL_ROOM = 8;

/**
 * Concave, piecewise-linear values of a count, each known by its number. A piece gives each unit from its start up to
 * the next piece's start one value, its slope. The first unit is unit 0, and the last piece has no end.
 *
 * They lie in one array, in the order in which a pass visits them, so that the processor can read ahead. As objects
 * they scatter, and a period costs more once the horizon outgrows the cache.
 */
export class ConcaveFunctions {
  private size = 0;
  /** Piece `i` of a function has its start at `cells[offset + 2i]`, and its slope in the next cell. */
  private cells = new Float64Array(0);
  private cellsUsed = 0;
  private offset = new Int32Array(0);
  private room = new Int32Array(0);
  private pieces = new Int32Array(0);

  /** Adds functions that are 0 everywhere, and returns the number of the first. */
  add(count: number): number {
    const first = this.size;
    this.size += count;
    this.offset = withRoom(this.offset, this.size);
    this.room = withRoom(this.room, this.size).fill(USUAL_ROOM, first, this.size);
    this.pieces = withRoom(this.pieces, this.size).fill(1, first, this.size);
    const offset = this.allot(count * USUAL_ROOM);
    for (let index = 0; index < count; index++) this.offset[first + index] = offset + 2 * USUAL_ROOM * index;
    return first;
  }

  piecesOf(value: number): number {
    return this.pieces[value];
  }

  startOf(value: number, piece: number): number {
    return this.cells[this.offset[value] + 2 * piece];
  }

  endOf(value: number, piece: number): number {
    return piece + 1 < this.pieces[value] ? this.startOf(value, piece + 1) : Number.POSITIVE_INFINITY;
  }

  slopeOf(value: number, piece: number): number {
    return this.cells[this.offset[value] + 2 * piece + 1];
  }

  /** The piece that holds a unit. */
  pieceOf(value: number, unit: number): number {
    const { cells } = this;
    const second = this.offset[value] + 2;
    const last = this.pieces[value] - 1;
    let piece = 0;
    while (piece < last && cells[second + 2 * piece] <= unit) piece++;
    return piece;
  }

  /** What one more is worth, given `count`. */
  slopeAt(value: number, count: number): number {
    return this.slopeOf(value, this.pieceOf(value, count));
  }

  toLists(value: number): [starts: number[], slopes: number[]] {
    const pieces = Array.from({ length: this.pieces[value] }, (_, piece) => piece);
    return [pieces.map((piece) => this.startOf(value, piece)), pieces.map((piece) => this.slopeOf(value, piece))];
  }

  /** Replaces a function. Starts rise from 0, and slopes do not rise. */
  assign(value: number, starts: readonly number[], slopes: readonly number[]): void {
    this.reserve(value, starts.length);
    let pieces = 0;
    for (let piece = 0; piece < starts.length; piece++) {
      if (piece === 0 || slopes[piece] !== slopes[piece - 1]) this.put(value, pieces++, starts[piece], slopes[piece]);
    }
    this.pieces[value] = pieces;
  }

  /** Makes a function `base` up to the unit `last`, with every slope raised by `shift` and kept at `least` or more. */
  assignShifted(value: number, base: number, last: number, shift: number, least: number): void {
    const pieces = this.pieceOf(base, last) + 1;
    this.reserve(value, pieces);
    this.pieces[value] = pieces;
    for (let piece = 0; piece < pieces; piece++)
      this.put(value, piece, this.startOf(base, piece), Math.max(least, this.slopeOf(base, piece) + shift));
  }

  /**
   * The CAVE step. Moves the `width` slopes below `count` towards `oneFewer` and those above it towards `oneMore`,
   * by the share `step`, and then levels the slopes further out until the function is concave again.
   */
  update(value: number, count: number, oneFewer: number, oneMore: number, step: number, width: number): void {
    const first = this.splitAt(value, Math.max(0, count - width));
    const middle = this.splitAt(value, count);
    const beyond = this.splitAt(value, count + width);
    const { cells } = this;
    const starts = this.offset[value];
    const slopes = starts + 1;
    const below = Math.max(oneFewer, oneMore);
    for (let piece = first; piece < beyond; piece++) {
      cells[slopes + 2 * piece] = (1 - step) * cells[slopes + 2 * piece] + step * (piece < middle ? below : oneMore);
    }
    const highest = cells[slopes + 2 * first];
    const lowest = cells[slopes + 2 * (beyond - 1)];
    let kept = 0;
    for (let piece = 0, pieces = this.pieces[value]; piece < pieces; piece++) {
      const slope = cells[slopes + 2 * piece];
      const levelled = piece < first ? Math.max(slope, highest) : piece < beyond ? slope : Math.min(slope, lowest);
      if (kept > 0 && cells[slopes + 2 * (kept - 1)] === levelled) continue;
      cells[starts + 2 * kept] = cells[starts + 2 * piece];
      cells[slopes + 2 * kept++] = levelled;
    }
    this.pieces[value] = kept;
  }

  private put(value: number, piece: number, start: number, slope: number): void {
    const cell = this.offset[value] + 2 * piece;
    this.cells[cell] = start;
    this.cells[cell + 1] = slope;
  }

  /** Makes a piece start at this unit, and returns it. */
  private splitAt(value: number, unit: number): number {
    const piece = this.pieceOf(value, unit);
    if (this.startOf(value, piece) === unit) return piece;
    this.reserve(value, this.pieces[value] + 1);
    const { cells } = this;
    const offset = this.offset[value];
    const split = offset + 2 * piece;
    for (let cell = offset + 2 * this.pieces[value]++ - 1; cell > split; cell--) cells[cell + 2] = cells[cell];
    cells[split + 2] = unit;
    return piece + 1;
  }

  /** A function that outgrows its room moves to the end. */
  private reserve(value: number, pieces: number): void {
    if (pieces <= this.room[value]) return;
    const [from, to] = [this.offset[value], this.allot(2 * pieces)];
    this.cells.copyWithin(to, from, from + 2 * this.pieces[value]);
    this.offset[value] = to;
    this.room[value] = 2 * pieces;
  }

  /** The offset of unused cells for so many pieces. */
  private allot(pieces: number): number {
    const offset = this.cellsUsed;
    this.cellsUsed += 2 * pieces;
    this.cells = withRoom(this.cells, this.cellsUsed);
    return offset;
  }
}
