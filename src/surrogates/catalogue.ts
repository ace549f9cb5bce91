import type { Catalogue } from "../model/catalogue.js";
import type { SurrogateMethod } from "../model/ensemble.js";
import type { PairMethod } from "../model/pair.js";
import { aaft } from "./aaft.js";
import { attractorTrajectory } from "./attractor-trajectory.js";
import { bivariateIaaft } from "./bivariate-iaaft.js";
import { fourier } from "./fourier.js";
import { iaaft } from "./iaaft.js";
import { iaaftSpectrum } from "./iaaft-spectrum.js";
import { pseudoPeriodic } from "./pseudo-periodic.js";
import { shuffle } from "./shuffle.js";
import { truncatedFourier } from "./truncated-fourier.js";
import { wavelet } from "./wavelet.js";

export const METHODS: Catalogue<SurrogateMethod> = {
  iaaft,
  iaaftSpectrum,
  aaft,
  fourier,
  shuffle,
  pseudoPeriodic,
  attractorTrajectory,
  truncatedFourier,
  wavelet,
};

export const PAIR_METHODS: Catalogue<PairMethod> = { bivariateIaaft };
