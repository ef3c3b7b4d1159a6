import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stopChildren } from "./children.ts";

const pending: (() => void)[] = [];

/** Runs when the script ends, also by a signal; last registered, first run. Gives a function that runs it sooner. */
export function onExit(cleanUp: () => void): () => void {
  if (!process.listenerCount("SIGTERM")) {
    process.on("exit", () => {
      while (pending.length) pending.pop()?.();
    });
    for (const [signal, code] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 }))
      process.on(signal, () => stopChildren().then(() => process.exit(code)));
  }
  pending.push(cleanUp);
  return () => void (pending.includes(cleanUp) && pending.splice(pending.indexOf(cleanUp), 1)[0]?.());
}

export function temporaryFolder(): string {
  const folder = realpathSync(mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), "slipway-")));
  onExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}
