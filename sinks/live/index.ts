export { toNeurosityEpochs, toNeurositySamples } from "./neurosity.js";
export { publishReadings } from "./publish-readings.js";
export { sendChunks } from "./send-chunks.js";
export { createSender, type Sender } from "./sender.js";
