// Replays a recording through the monitor.
// Usage: node dist/examples/replay-file.js FILE [RATE]
import { analyze } from "phasewatch/operators";
import { terminalSink } from "phasewatch/sinks";
import { readRecording } from "phasewatch/sources";

const [file, rate] = process.argv.slice(2);

readRecording(file, { rate: rate ? Number(rate) : undefined })
  .pipe(analyze("monitor"))
  .subscribe(terminalSink());
