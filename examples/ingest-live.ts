// A pipeline that takes samples over a WebSocket, and a simulated device that sends them.
import { analyze } from "phasewatch/operators";
import { sendChunks } from "phasewatch/sinks";
import { acceptWebSocket, simulateEeg } from "phasewatch/sources";

function startDevice(url: string): void {
  const eeg = simulateEeg({ channels: 1, seconds: 50, speed: 50 });
  sendChunks(eeg, { url, stream: "headband" }).catch(console.error);
}

acceptWebSocket({ port: 0, once: true, onListening: startDevice })
  .pipe(analyze("monitor"))
  .subscribe((event) => {
    if (event.type !== "reading") return;
    console.log(`${event.channel} at ${event.start.toFixed(1)} s: determinism p = ${event.determinism?.p}`);
  });
