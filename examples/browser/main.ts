// The monitor in a page. Bundle it, then open index.html:
//   npx esbuild examples/browser/main.ts --bundle --outfile=examples/browser/generated/main.js
// With a Muse, put fromMuse(client.eegReadings) in the place of simulateEeg.
import { analyze } from "phasewatch/operators";
import { simulateEeg } from "phasewatch/sources";

const table = document.querySelector("tbody") as HTMLTableSectionElement;
const status = document.querySelector("output") as HTMLOutputElement;

simulateEeg({ channels: 1, seconds: 80, onsetSeconds: 32, speed: 20 })
  .pipe(analyze("monitor"))
  .subscribe({
    next(event) {
      if (event.type !== "reading") return;
      const row = table.insertRow();
      const { start, status: state, determinism, nonlinearity } = event;
      for (const cell of [start.toFixed(0), state, determinism?.z?.toFixed(1), nonlinearity?.z?.toFixed(1)]) {
        row.insertCell().textContent = cell ?? "";
      }
    },
    error: (error: Error) => status.replaceChildren(error.message),
    complete: () => status.replaceChildren("Done."),
  });
