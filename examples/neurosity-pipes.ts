// Simulated EEG goes out through @neurosity/pipes, and its overlapping epochs come back in to be tested.
import { epoch, pickChannels } from "@neurosity/pipes";
import { analyze } from "phasewatch/operators";
import { toNeurositySamples } from "phasewatch/sinks";
import { fromNeurosity, simulateEeg } from "phasewatch/sources";

const epochs = simulateEeg({ channels: 4, seconds: 27 }).pipe(
  toNeurositySamples(),
  pickChannels({ channels: [1, 2] }),
  epoch({ duration: 256, interval: 128 }),
);

fromNeurosity(epochs)
  .pipe(analyze("monitor"))
  .subscribe((event) => {
    if (event.type !== "reading") return;
    console.log(`${event.channel} at ${event.start.toFixed(1)} s: nonlinearity p = ${event.nonlinearity?.p}`);
  });
