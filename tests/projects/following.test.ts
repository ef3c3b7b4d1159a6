import { expect, test } from "bun:test";
import { membersOf, readBake } from "../../scripts/lib/images/bake/definition.ts";
import { isKnown, shown, unknown } from "../../scripts/lib/projects/shell/unknown.ts";
import { evaluate, filledText } from "../../scripts/lib/projects/workflows/expressions.ts";
import { BAKE, BAKED, FILES, MAKE, SHELL } from "./cases.ts";
import { follow } from "./support.ts";

test.each(SHELL)("the shell: %s", (script, printed) => {
  expect(follow(script, FILES)).toEqual({ output: printed, calls: [] });
});

test.each(MAKE)("make: %j", (Makefile, words, printed) => {
  expect(follow(`make ${words}`, { Makefile }).output).toBe(printed);
});

test.each([
  "echo $(tool) | cut -d. -f1",
  "a=$(tool); echo ${a#v}",
  "a=1; if tool; then a=2; fi; echo $a",
  '[ "$(tool)" = x ] && echo yes',
  "case $(tool) in a) echo a > f;; esac; cat f",
  "cat missing",
  ". ./missing.env; echo $ANY",
  "echo a | sed 'y/a/b/'",
])("what only a run knows stays unknown: %s", (script) => {
  expect(isKnown(follow(script).output)).toBe(false);
});

test("a call under an unknown condition says which, and a guard does not end the script", () => {
  const { calls } = follow('if [ -n "$(changed)" ]; then push a; fi; [ "$(ok)" ] || exit 1; push b');
  const pushes = calls.filter(({ words }) => words[0] === "push");
  expect(pushes.map(({ doubt }) => doubt && shown(doubt))).toEqual(['whether [ -n "$(changed)" ]', undefined]);
});

test.each([
  ["a doubled variable", `a=aa${"; a=$a$a".repeat(32)}`, {}],
  ["a function that calls itself", "f() { f; f; }; f", {}],
  ["a script that runs itself", "sh a.sh", { "a.sh": "sh a.sh; sh a.sh" }],
  ["nested loops", `${"for a in {1..99}; do ".repeat(5)}:${"; done".repeat(5)}`, {}],
  ["a make variable that holds itself", "make", { Makefile: "A = $(A)$(A)\nall:\n\techo $(A)" }],
])("%s is given up on", (_, script, files) => {
  expect(() => follow(script, files)).toThrow(/too (long|deep|many)/);
});

test("a bake file's functions, loops, conditions and matrices are worked out", () => {
  const definition = readBake([BAKE], (name) => BAKED.env[name]);
  expect(membersOf(["default"], definition)).toEqual(["app-x", "app-y"]);
  expect(definition.target["app-y"]).toMatchObject(BAKED.target);
});

test("targets that inherit 8 wide and 9 deep are read, and a doubled variable is refused", () => {
  const level = (depth) => Array.from({ length: 8 }, (_, at) => `t${depth}-${at}`);
  const targets = [...Array(9).keys()].flatMap((depth) =>
    level(depth).map((name) => `target "${name}" { inherits = ${JSON.stringify(level(depth + 1))} }`),
  );
  const { target } = readBake([[...targets, 'target "t9-0" { context = "deep" }'].join("\n")]);
  expect(target["t0-0"].context).toBe("deep");
  const doubled = [...Array(40).keys()].map((at) => `v${at + 1} = [v${at}, v${at}]`);
  expect(() => readBake([['v0 = "a"', ...doubled, 'target "a" { tags = v40 }'].join("\n")])).toThrow("too many steps");
});

test.each([
  ["steps.a.x == 'y' && false", false],
  ["steps.a.x == 'y' || true", true],
  ["github.ref || steps.a.x", "r"],
  ["steps.a.x && 'a' || 'b'", undefined],
  ["contains(steps.a.x, 'y')", undefined],
  ["secrets.A", undefined],
  ["github.none", null],
  ["'it''s Bob''s'", "it's Bob's"],
])("the expression %s", (source, expected) => {
  const value = evaluate(source, { github: { ref: "r" }, steps: { a: { x: unknown("x") } } });
  expect(isKnown(`${value}`) ? value : undefined).toBe(expected);
});

test("braces in a string do not end an expression", () => {
  expect(filledText("a${{ true && '{{tag}}' }}b", {})).toBe("a{{tag}}b");
});
