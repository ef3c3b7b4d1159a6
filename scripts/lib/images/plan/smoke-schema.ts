import { isRecord } from "../../core/files/data.ts";
import { described, fields, listOf, mustBe, type Shape, type ValueOf, word } from "../../core/files/shape.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";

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
const run = fields(RUN, EXAMPLE);
const runs = listOf("runs", run, EXAMPLE);

export type Smoke = ValueOf<typeof run>;

/** A misspelt expectation would check nothing, so it is an error here. */
export const smokeShape: Shape<Smoke[]> = {
  schema: runs.schema,
  check(value, file, path) {
    const checked = runs.check(value, file, path);
    for (const [at, each] of checked.entries()) {
      const unknown = Object.keys(isRecord(each) ? each : {}).find((key) => !(key in RUN));
      if (unknown)
        throw new UsageError(
          `A smoke run has no ${unknown}.${didYouMean(unknown, Object.keys(RUN))}`,
          file.locate([...path, at, unknown], "key"),
        );
    }
    return checked;
  },
};
