import { type MonoTypeOperatorFunction, tap } from "rxjs";
import { checkShape, type Shape } from "../src/model/shapes.js";

/** The first step of every operator: anything but a sound item of these shapes becomes an error that names the mistake. */
export function expecting<Item>(operator: string, ...shapes: readonly Shape[]): MonoTypeOperatorFunction<Item> {
  return tap((item) => checkShape(operator, item, shapes));
}
