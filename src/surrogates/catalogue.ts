import type { Catalogue } from "../model/catalogue.js";
import type { SurrogateMethod } from "../model/ensemble.js";
import { iaaft } from "./iaaft.js";

export const METHODS: Catalogue<SurrogateMethod> = { iaaft };
