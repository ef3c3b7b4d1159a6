// Preloaded into a release's tests. One that starts none of today's scripts says nothing of them, and is not counted.
import { afterEach } from "bun:test";
import { appendFileSync } from "node:fs";

const { TODAYS_ROOT, COMMAND_COUNT } = process.env;
const spawn = Bun.spawn;
let hasStartedScript = false;

Bun.spawn = (command, ...rest) => {
  hasStartedScript ||= `${command}`.includes(`${TODAYS_ROOT}/scripts/`);
  return spawn(command, ...rest);
};

afterEach(() => {
  if (hasStartedScript) appendFileSync(COMMAND_COUNT, "+");
  hasStartedScript = false;
});
