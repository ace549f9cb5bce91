export { raiseAlarms } from "../raise-alarms.js";
