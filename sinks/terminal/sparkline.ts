const BARS = "▁▂▃▄▅▆▇█";
const NO_VALUE = "·";
/** The score at which a bar is full. One scale for all rows keeps noise flat and makes rows comparable. */
export const FULL_SCORE = 7;

export interface Sparkline {
  add(score: number | null): void;
  draw(): string;
}

/**
 * Scores in `width` cells. When it is full, a `scrolling` one forgets the oldest;
 * another halves its resolution, and shows the highest score in each cell.
 */
export function sparkline(width: number, scrolling: boolean): Sparkline {
  let cells: number[] = [];
  let perCell = 1;
  let inLastCell = perCell;
  return {
    add(score) {
      if (inLastCell === perCell) {
        if (cells.length === width && scrolling) cells.shift();
        if (cells.length === width) {
          cells = cells.flatMap((cell, at) => (at % 2 === 0 ? [Math.max(cell, cells[at + 1] ?? cell)] : []));
          perCell *= 2;
        }
        cells.push(-Infinity);
        inLastCell = 0;
      }
      cells[cells.length - 1] = Math.max(cells[cells.length - 1], score ?? -Infinity);
      inLastCell++;
    },
    draw() {
      const height = (score: number): number =>
        Math.floor(Math.min(1, Math.max(0, score / FULL_SCORE)) * (BARS.length - 1));
      return cells
        .map((score) => (score === -Infinity ? NO_VALUE : BARS[height(score)]))
        .join("")
        .padEnd(width);
    },
  };
}
