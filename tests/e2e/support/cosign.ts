import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execute, mustExecute } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";

/** The namespace has no way to a transparency log. */
export const BY_KEY = { key: "env://COSIGN_PRIVATE_KEY", transparency_log: false };

export async function newKeyPair() {
  const cwd = scratch();
  const password = "open-sesame";
  await mustExecute(["cosign", "generate-key-pair"], { cwd, env: { COSIGN_PASSWORD: password } });
  return {
    password,
    privateKey: readFileSync(join(cwd, "cosign.key"), "utf8"),
    /** Runs a command line beside cosign.pub, and gives how many signatures it verified. */
    async verify(line, env) {
      const { code, stdout } = await execute(["sh", "-c", line], { cwd, env });
      return code === 0 ? JSON.parse(stdout).length : 0;
    },
  };
}
