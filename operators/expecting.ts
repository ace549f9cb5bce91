import { type MonoTypeOperatorFunction, tap } from "rxjs";
import { InputError } from "../src/model/errors.js";
import { misshapen, type Shape } from "../src/model/shapes.js";

/** The first step of every operator: anything but a sound item of these shapes becomes an error that names the mistake. */
export function expecting<Item>(operator: string, ...shapes: readonly Shape[]): MonoTypeOperatorFunction<Item> {
  return tap((item) => {
    const fault = misshapen(item, shapes);
    if (fault) throw new InputError(`${operator}: ${fault}`);
  });
}
