import { binary } from "./generated/pffft.js";
import { lazyKernel } from "./wasm.js";

type Transform = (setup: number, input: number, output: number, work: number, direction: number) => void;

/** Julien Pommier's single-precision SIMD FFT. Numbers are addresses in its memory. */
export interface Pffft {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  free(address: number): void;
  /** For real series of a length that `isFastLength` accepts, or complex ones of a power of two from 16. */
  plan(length: number, complex?: boolean): number;
  freePlan(plan: number): void;
  /** Leaves the spectrum in the library's own order. */
  readonly transform: Transform;
  /** Brings a spectrum of interleaved complex numbers into the library's own order. */
  toOwnOrder(plan: number, input: number, output: number): void;
}

/** The module's names are minified, so package.json pins its exact version. */
interface Minified {
  readonly d: WebAssembly.Memory;
  e(): void;
  f(bytes: number): number;
  h(address: number): void;
  k(length: number, isComplex: number): number;
  l(plan: number): void;
  m(plan: number, input: number, output: number, direction: number): void;
  readonly o: Transform;
}

const PAGE_BYTES = 65_536;
const BACKWARD = 1;

// The package's own loader is asynchronous, reads a file and imports Node modules, which a browser bundle cannot do.
const load: () => Minified | undefined = lazyKernel<Minified>(binary, () => {
  const memory = (): WebAssembly.Memory => (load() as Minified).d;
  const failAssertion = (): never => {
    throw new Error("the FFT library refused its input");
  };
  const growTo = (bytes: number): number => memory().grow(Math.ceil((bytes - memory().buffer.byteLength) / PAGE_BYTES));
  const copy = (to: number, from: number, bytes: number): void => {
    new Uint8Array(memory().buffer).copyWithin(to, from, from + bytes);
  };
  return { a: { a: failAssertion, b: growTo, c: copy } };
});

let library: Pffft | undefined;

/** Undefined where the runtime has no WebAssembly SIMD. */
export function pffft(): Pffft | undefined {
  const module = load();
  if (library || !module) return library;
  module.e();
  library = {
    memory: module.d,
    allocate: module.f,
    free: module.h,
    plan: (length, complex) => module.k(length, complex ? 1 : 0),
    freePlan: module.l,
    transform: module.o,
    toOwnOrder: (plan, input, output) => module.m(plan, input, output, BACKWARD),
  };
  return library;
}
