// What a Web Worker of the pool runs. The build bundles it into a string, so that users' bundlers need no set-up.
import type { Job } from "../model/job.js";
import { answerInTurn } from "./answer.js";
import { compute } from "./compute.js";

const take = answerInTurn(compute, (answer) => self.postMessage(answer));
self.onmessage = ({ data }: MessageEvent<Job>) => take(data);
