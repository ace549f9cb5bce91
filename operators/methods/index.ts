export { detectDepartures } from "../detect-departures.js";
