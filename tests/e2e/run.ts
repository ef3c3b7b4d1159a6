import { runIsolated } from "./support/namespace.ts";

const chosen = Bun.argv.slice(2);
const files = chosen.length ? chosen : ["./tests/e2e"];
process.exitCode = await runIsolated([process.execPath, "test", "--timeout", "600000", ...files]);
