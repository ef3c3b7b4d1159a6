import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const pending: (() => void)[] = [];

/** Runs when the script ends, also by a signal; last registered, first run. Gives a function that runs it sooner. */
export function onExit(cleanUp: () => void): () => void {
  if (!process.listenerCount("SIGTERM")) {
    process.on("exit", () => {
      while (pending.length) pending.pop()?.();
    });
    process.on("SIGHUP", () => process.exit(129));
    process.on("SIGINT", () => process.exit(130));
    process.on("SIGTERM", () => process.exit(143));
  }
  pending.push(cleanUp);
  return () => void (pending.includes(cleanUp) && pending.splice(pending.indexOf(cleanUp), 1)[0]?.());
}

export function temporaryFolder(): string {
  const folder = realpathSync(mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), "slipway-")));
  onExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}
