import { $ } from "zx/core";
import { installTools, TOOL_PATH } from "./tools.ts";

/** Installs the tools, then runs a command where nothing but loopback exists. Gives its exit code. */
export async function runIsolated(command) {
  if (process.platform !== "linux" || process.getuid() !== 0) {
    console.error("This installs Debian packages and makes a network namespace. Run it as root on Linux.");
    return 2;
  }
  await installTools();
  const env = { ...process.env, PATH: `${TOOL_PATH}:${process.env.PATH}` };
  const run = $({ env, stdio: "inherit", nothrow: true });
  return (await run`unshare --net sh -c 'ip link set lo up && exec "$@"' sh ${command}`).exitCode;
}
