import { described, listOf, mustBe, onlyFields, type Shape, type ValueOf, word } from "../../core/files/shape.ts";

const whole = (example: number): Shape<number> => ({
  schema: { type: "integer" },
  check(value, file, path) {
    if (Number.isInteger(value) && (value as number) >= 0) return value as number;
    throw mustBe("a whole number", value, example, file, path);
  },
});

/** May be empty, unlike a word. */
const text = (example: string): Shape<string> => ({
  schema: { type: "string" },
  check(value, file, path) {
    if (typeof value === "string") return value;
    throw mustBe("text", value, example, file, path);
  },
});

const RUN = {
  args: described("The container's arguments.", listOf("arguments", text("--version"), "--version")),
  entrypoint: described("In place of the image's own.", text("/bin/sh")),
  expected_exit: described("By default 0.", whole(0)),
  expected_output: described("Text that its output, or the answer on the port, has to hold.", text("v1")),
  port: described("Start it as a service, which has to answer on this port.", whole(8080)),
  path: described("What to ask that port for. By default /.", word("/health")),
  timeout_seconds: described("By default 60.", whole(60)),
};

const EXAMPLE = { args: ["--version"] };
const run = onlyFields("A smoke run", RUN, EXAMPLE);

export type Smoke = ValueOf<typeof run>;

export const smokeShape = listOf("runs", run, EXAMPLE);
