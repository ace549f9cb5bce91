// What a worker thread of the pool runs.
import { parentPort } from "node:worker_threads";
import { answerInTurn } from "./answer.js";
import { compute } from "./compute.js";

parentPort?.on(
  "message",
  answerInTurn(compute, (answer) => parentPort?.postMessage(answer)),
);
