// The stand-ins for the set-up actions must refuse what the real ones do, or no workflow test would notice a wrong version.
import { expect, test } from "bun:test";
import standIns from "./e2e/stand-ins/set-up.cjs";

test.each([
  ["actions/setup-node", "node-version", ["24", "v20.11.0", ">=20", "lts/*", "22.x"], ["99", "nodejs 20"]],
  ["actions/setup-python", "python-version", ["3.12", "3.13.9", "3.10\n3.14", "3.x"], ["3.8", "3.1", "cpython@3.12"]],
  ["actions/setup-go", "go-version", ["1.24", "1.22.5", "stable"], ["go1.24", "2"]],
  ["actions/setup-java", "java-version", ["21", "17.0.9"], ["1.8", "12", "corretto-17.0.9.8.1", ""]],
  ["shivammathur/setup-php", "php-version", ["8.3", "latest"], ["6.0", "^8.1"]],
])("%s takes some versions and refuses others", (action, input, taken, refused) => {
  const setUp = (version) => () => standIns[action].run({ [input]: version, distribution: "temurin" });
  for (const version of taken) expect(setUp(version)).not.toThrow();
  for (const version of refused) expect(setUp(version)).toThrow();
});
