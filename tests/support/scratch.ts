import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dir, "../..");

const made = [];

export function scratch() {
  made.push(realpathSync(mkdtempSync(join(tmpdir(), "slipway-test-"))));
  return made.at(-1);
}

export function removeScratch() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  rmSync(GIT_CONFIG_GLOBAL, { force: true });
}

/** Text and bytes are written as they are, other values as JSON; `null` deletes. A shebang makes a file executable. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    if (content === null) {
      rmSync(path, { recursive: true });
      continue;
    }
    mkdirSync(dirname(path), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(path, isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
    if (typeof content === "string" && content.startsWith("#!")) chmodSync(path, 0o755);
  }
  return folder;
}

export const folderWith = (files) => writeFiles(scratch(), files);

/** Never a device: git replaces the file that it edits, and root can replace /dev/null. */
const GIT_CONFIG_GLOBAL = join(tmpdir(), `slipway-test-gitconfig-${crypto.randomUUID()}`);

/** Nothing of the runner, the user's git settings or a proxy reaches a test. */
export const CLEAN_ENV = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  GIT_CONFIG_GLOBAL,
  GIT_CONFIG_NOSYSTEM: "1",
  // A script that calls the API with no server of the test's own must not reach the real one.
  GITHUB_API_URL: "http://127.0.0.1:9",
  SLIPWAY_RETRY_MS: "10",
};
