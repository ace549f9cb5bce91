import { firstValueFrom } from "rxjs";
import { acceptOpenBci } from "../../../sources/devices/openbci.js";
import { createGauge, deliver } from "../../../src/model/gauge.js";
import type { Output } from "../../../src/model/output.js";
import { runOf } from "../../../src/profiles/resolve.js";
import { LIVE_LIMITS } from "../../../src/protocol/limits.js";
import { type Server, startServer } from "../../server/server.js";
import { prepareAnalysis } from "../common/analysis.js";
import { interruption } from "../common/interruption.js";
import { openReadingsOutput, type ReadingsOutput } from "../common/readings-output.js";
import type { ServeFlags } from "./flags.js";

/** Writes without ever holding a stream back. A reader that stops is given up, as a subscriber would be. */
function withoutWaiting(output: ReadingsOutput, onFault: (message: string) => void): (event: Output) => void {
  // The sinks pause this gauge instead of the pipeline's.
  const unheeded = createGauge();
  let failed = false;
  function fail(cause: string): void {
    if (!failed) onFault(`readings are no longer written: ${cause}`);
    failed = true;
  }
  void output.broken.then((error) => fail(String((error as Error).message)));
  return (event) => {
    if (process.stdout.writableLength > LIVE_LIMITS.unreadBytes) fail("standard output is not being read");
    if (!failed) deliver(unheeded, () => output.write(event));
  };
}

/** Never resolves, and rejects if the UDP port or its stream cannot be used. */
function takeOpenBci({ openbci, openbciRate, rate }: ServeFlags, { attach, log }: Server): Promise<never> {
  const chunks = acceptOpenBci({
    ...openbci,
    samplingRate: rate ?? openbciRate,
    onListening: (url) => log.info(`taking OpenBCI datagrams at ${url}`),
    onWarning: (message) => log.warn(message),
  });
  return new Promise((_, reject) => openbci && attach(chunks).subscribe({ error: reject }));
}

/** Serves until Ctrl-C or SIGTERM, and then finishes the windows in flight. */
export async function runServe(flags: ServeFlags): Promise<void> {
  const { host, port, token, record, rate, channels } = flags;
  const analysis = await prepareAnalysis(flags, { live: true });
  let output: ReadingsOutput | undefined;
  let server: Server | undefined;
  try {
    const run = runOf(analysis.profile, (rate ?? channels) ? { rate, channels } : undefined);
    const protectedPaths = flags.config ? [flags.config] : [];
    if (flags.format || flags.out) output = await openReadingsOutput(flags, run, { protectedPaths });
    const onEvent =
      output &&
      withoutWaiting(output, (message) => {
        process.exitCode = 1;
        server?.log.error(message);
      });
    const access = { token, allowOrigins: flags.allowOrigin, allowHosts: flags.allowHost };
    server = await startServer({
      host,
      port,
      ...access,
      record,
      rate,
      channels,
      resumeSeconds: flags.resumeWait,
      stopSeconds: flags.stopWait,
      analysis,
      onEvent,
    });
    const signal = firstValueFrom(interruption);
    server.log.info(`listening on ${server.url} (dashboard at /, senders at /ingest, readings at /readings)`);
    await Promise.race([signal, takeOpenBci(flags, server)]);
    server.log.info("stopping once the windows in flight are finished; a second signal stops at once");
  } finally {
    await server?.close();
    await analysis.options.executor.close();
    await output?.close();
  }
}
