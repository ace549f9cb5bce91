import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, statSync } from "node:fs";
import type { Socket } from "node:net";
import { basename, delimiter, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { UsageError } from "../../src/model/errors.js";
import { Declined, type Recipient } from "./courier.js";

/** How much of the program's standard error is quoted when it fails. */
const QUOTED_LETTERS = 200;

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A mistake should show at the start, and not with the first alarm. */
function checkRunnable(program: string): void {
  const folders = basename(program) === program ? (process.env.PATH ?? "").split(delimiter) : undefined;
  const paths = folders?.map((folder) => join(folder, program)) ?? [program];
  const endings = process.platform === "win32" ? ["", ".exe", ".com"] : [""];
  if (paths.some((path) => endings.some((ending) => isRunnable(path + ending)))) return;
  throw new UsageError(
    `${program} is not a program that can be run. Give the path of an executable file, such as ./notify.sh. No shell is used, so put any arguments inside that script.`,
  );
}

/** Is run once for each message, without a shell, and gets it as one line on standard input. Exit status 0 takes it. */
export function program(path: string, args: readonly string[] = []): Recipient {
  checkRunnable(path);
  return {
    name: basename(path),
    async give(json, signal) {
      const child = spawn(path, args, { stdio: ["pipe", "ignore", "pipe"], signal, killSignal: "SIGKILL" });
      let said = "";
      child.on("error", () => {});
      // A process that the program leaves behind may keep this pipe open.
      (child.stderr as Socket).unref();
      child.stderr.setEncoding("utf8").on("data", (text: string) => {
        said = (said + text).slice(-QUOTED_LETTERS);
      });
      child.stdin.on("error", () => {}).end(`${json}\n`);
      const [status, killedBy] = await once(child, "exit");
      if (status === 0) return;
      await setImmediate();
      throw new Declined(`it ended with ${killedBy ?? `status ${status}`}${said.trim() && ` (${said.trim()})`}`);
    },
  };
}
