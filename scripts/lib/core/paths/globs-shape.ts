import { listOf, mustBe, type Shape, word } from "../files/shape.ts";

const list = listOf("globs", word("src/**"), "src/**");

export const globs: Shape<string[]> = {
  schema: list.schema,
  check(value, file, path) {
    const patterns = list.check(value, file, path);
    if (patterns.length === 0 || patterns.some((pattern) => !pattern.trimStart().startsWith("!"))) return patterns;
    throw mustBe("a list with something for its ! patterns to subtract from", value, ["**", ...patterns], file, path);
  },
};
