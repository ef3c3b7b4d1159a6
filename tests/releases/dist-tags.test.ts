import { expect, test } from "bun:test";
import { distTagFor } from "../../scripts/lib/releases/packages/dist-tags.ts";

test.each([
  ["1.2.0-rc.0", "1.2-rc"],
  ["1.3.0-dev.4", "development"],
  ["1.2.0", "latest"],
])("with the candidates' dist-tag {line}-rc, %s gets %s", (version, tag) => {
  expect(distTagFor(version, true, [], "{line}-rc")).toBe(tag);
});
