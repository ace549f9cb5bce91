// Rows of squared distances in double precision, summed in the plain twin's order, so that ties fall alike.
// A series and a row are padded to a multiple of eight.

let count: i32 = 0;
let reachBytes: usize = 0;
let delayBytes: usize = 0;
let theiler: i32 = 0;

export function useEmbedding(vectors: i32, dimension: i32, delay: i32, theilerSamples: i32): void {
  count = vectors;
  delayBytes = delay << 3;
  reachBytes = (dimension * delay) << 3;
  theiler = theilerSamples;
}

function addSquare(total: v128, values: v128, own: v128): v128 {
  const difference = f64x2.sub(values, own);
  return f64x2.add(total, f64x2.mul(difference, difference));
}

function fillRow(x: usize, i: i32, row: usize): void {
  const reference = x + (i << 3);
  const reach = reachBytes;
  const delay = delayBytes;
  for (let offset: usize = 0, end = <usize>(count << 3); offset < end; offset += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let lag: usize = 0; lag < reach; lag += delay) {
      const own = v128.load64_splat(reference + lag);
      const at = x + offset + lag;
      a = inline.always(addSquare(a, v128.load(at), own));
      b = inline.always(addSquare(b, v128.load(at, 16), own));
      c = inline.always(addSquare(c, v128.load(at, 32), own));
      d = inline.always(addSquare(d, v128.load(at, 48), own));
    }
    v128.store(row + offset, a);
    v128.store(row + offset, b, 16);
    v128.store(row + offset, c, 32);
    v128.store(row + offset, d, 48);
  }
  for (let j = max(0, i - theiler); j <= min(count - 1, i + theiler); j++) store<f64>(row + (j << 3), Infinity);
  for (let j = count; j < count + 8; j++) store<f64>(row + (j << 3), Infinity);
}

/** Writes the places of the least distances above `floor`, nearest first. A place that stays empty is -1. */
function pickNearest(row: usize, chosen: usize, neighbours: i32, floor: f64): void {
  memory.fill(chosen, 0xff, neighbours << 2);
  let found = 0;
  let worst = Infinity;
  for (let first = 0; first < count; first += 8) {
    const at = row + (first << 3);
    const least = f64x2.pmin(
      f64x2.pmin(v128.load(at), v128.load(at, 16)),
      f64x2.pmin(v128.load(at, 32), v128.load(at, 48)),
    );
    if (!v128.any_true(f64x2.lt(least, f64x2.splat(worst)))) continue;
    for (let j = first; j < first + 8; j++) {
      const distance = load<f64>(row + (j << 3));
      if (!(distance < worst && distance > floor)) continue;
      found = min(found + 1, neighbours);
      let place = chosen + ((found - 1) << 2);
      for (; place > chosen && distance < load<f64>(row + (load<i32>(place - 4) << 3)); place -= 4)
        store<i32>(place, load<i32>(place - 4));
      store<i32>(place, j);
      if (found === neighbours) worst = load<f64>(row + (load<i32>(chosen + ((found - 1) << 2)) << 3));
    }
  }
}

/** The summed mid-ranks, in `row`, of the chosen places. */
function summedRanks(row: usize, chosen: usize, neighbours: i32): f64 {
  let halves = i64x2.splat(0);
  for (let n = 0; n < neighbours; n++) {
    const own = v128.load64_splat(row + (max(0, load<i32>(chosen + (n << 2))) << 3));
    for (let at = row, end = row + (count << 3); at < end; at += 32) {
      const front = v128.load(at);
      const back = v128.load(at, 16);
      const below = i64x2.add(f64x2.lt(front, own), f64x2.lt(back, own));
      halves = i64x2.sub(halves, i64x2.add(below, i64x2.add(f64x2.le(front, own), f64x2.le(back, own))));
    }
  }
  return <f64>(i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1) + neighbours) / 2;
}

export function crossRanks(
  x: usize,
  y: usize,
  rowX: usize,
  rowY: usize,
  chosen: usize,
  neighbours: i32,
  sums: usize,
): void {
  for (let i = 0; i < count; i++) {
    fillRow(x, i, rowX);
    fillRow(y, i, rowY);
    pickNearest(rowY, chosen, neighbours, -1);
    const inX = summedRanks(rowX, chosen, neighbours);
    pickNearest(rowX, chosen, neighbours, -1);
    store<f64>(sums + (i << 3), inX + summedRanks(rowY, chosen, neighbours));
  }
}

export function nearestOthers(x: usize, row: usize, nearest: usize): void {
  for (let i = 0; i < count; i++) {
    fillRow(x, i, row);
    pickNearest(row, nearest + (i << 2), 1, 0);
  }
}
