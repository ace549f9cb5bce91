// Bins the maximum-norm distances of all pairs in several dimensions, one separation in time after another.
// Samples are fixed-point with 22 fractional bits, so a distance's bin, of 512 a unit, is a shift away.

const BIN_SHIFT: i32 = 13;
// A cell holds a count in its top 20 bits, and below them a sum of distances with 16 fractional bits: one addition serves both.
const IMAGE_SHIFT: i32 = 6;
const COUNT_SHIFT: u64 = 44;
const ONE_PAIR: u64 = 1 << COUNT_SHIFT;
const PAIRS_BEFORE_OVERFLOW: i32 = 1 << 19;

function addTo(at: usize, amount: f64): void {
  store<f64>(at, load<f64>(at) + amount);
}

/** A table is four rows of `rowBytes`: cells, and then pairs, followed pairs and image distances as doubles. */
function emptyCells(tables: usize, tableCount: i32, rowBytes: usize): void {
  for (let table = tables; table < tables + tableCount * 4 * rowBytes; table += 4 * rowBytes) {
    for (let cell = table; cell < table + rowBytes; cell += 8) {
      const packed = load<u64>(cell);
      if (packed === 0) continue;
      store<u64>(cell, 0);
      addTo(cell + rowBytes, <f64>(<i32>(packed >> COUNT_SHIFT)));
      addTo(cell + 2 * rowBytes, <f64>(<i32>(packed >> COUNT_SHIFT)));
      addTo(cell + 3 * rowBytes, <f64>(<i64>(packed & (ONE_PAIR - 1))) / 65536);
    }
  }
}

function addPair(cell: usize, image: u32): void {
  store<u64>(cell, load<u64>(cell) + (<u64>image + ONE_PAIR));
}

function tally(distances: usize, count: i32, horizon: i32, table: usize, rowBytes: usize): void {
  const followed = max(0, count - horizon);
  const later = <usize>(horizon << 2);
  const base = i32x4.splat(<i32>table);
  const half = i32x4.splat(1 << (IMAGE_SHIFT - 1));
  let at = distances;
  for (const end = distances + ((followed & ~3) << 2); at < end; at += 16) {
    const cells = i32x4.add(base, i32x4.shl(i32x4.shr_u(v128.load(at), BIN_SHIFT), 3));
    const images = i32x4.shr_u(i32x4.add(v128.load(at + later), half), IMAGE_SHIFT);
    inline.always(addPair(i32x4.extract_lane(cells, 0), i32x4.extract_lane(images, 0)));
    inline.always(addPair(i32x4.extract_lane(cells, 1), i32x4.extract_lane(images, 1)));
    inline.always(addPair(i32x4.extract_lane(cells, 2), i32x4.extract_lane(images, 2)));
    inline.always(addPair(i32x4.extract_lane(cells, 3), i32x4.extract_lane(images, 3)));
  }
  for (const end = distances + (count << 2); at < end; at += 4) {
    const cell = table + ((load<u32>(at) >> BIN_SHIFT) << 3);
    if (at + later < end) addPair(cell, (load<u32>(at + later) + (1 << (IMAGE_SHIFT - 1))) >> IMAGE_SHIFT);
    else addTo(cell + rowBytes, 1);
  }
}

function fillGaps(samples: usize, apart: usize, distances: usize, count: i32): void {
  for (let at: usize = 0; at < <usize>(count << 2); at += 16)
    v128.store(distances + at, i32x4.abs(i32x4.sub(v128.load(samples + at), v128.load(samples + at + apart))));
}

function widen(distances: usize, apart: usize, count: i32): void {
  for (let at = distances, end = distances + (count << 2); at < end; at += 16)
    v128.store(at, i32x4.max_s(v128.load(at), v128.load(at + apart)));
}

/** `samples` and `distances` each have a vector to spare, whose lanes are computed and never counted. `tables` is zeroed. */
export function pairTables(
  samples: usize,
  length: i32,
  dimensions: usize,
  tableCount: i32,
  delay: i32,
  theiler: i32,
  horizon: i32,
  distances: usize,
  tables: usize,
  rowBytes: usize,
): void {
  let pending = 0;
  for (let separation = theiler + 1; separation < length; separation++) {
    let count = length - separation;
    pending += count;
    if (pending > PAIRS_BEFORE_OVERFLOW) {
      emptyCells(tables, tableCount, rowBytes);
      pending = count;
    }
    fillGaps(samples, separation << 2, distances, count);
    let reached = 1;
    for (let d = 0; d < tableCount; d++) {
      for (const dimension = load<i32>(dimensions + (d << 2)); reached < dimension; ) {
        const added = min(reached, dimension - reached);
        count = max(0, count - added * delay);
        widen(distances, (added * delay) << 2, count);
        reached += added;
      }
      tally(distances, count, horizon, tables + d * 4 * rowBytes, rowBytes);
    }
  }
  emptyCells(tables, tableCount, rowBytes);
}
