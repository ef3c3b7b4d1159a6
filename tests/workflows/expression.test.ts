import { expect, test } from "bun:test";
import { expr } from "../../tools/workflows/parts/expression.ts";

const [either, both, equal] = [expr`a || b`, expr`a && b`, expr`f(a || b) == '||'`];

test.each([
  [expr`c && ${either}`, "c && (a || b)"],
  [expr`${either} == 'x'`, "(a || b) == 'x'"],
  [expr`!${equal}`, "!(f(a || b) == '||')"],
  [expr`${both} || ${equal} && c`, "a && b || f(a || b) == '||' && c"],
  [expr`f(${either})`, "f(a || b)"],
])("a part stays whole: %s", ({ source }, expected) => expect(source).toBe(expected));
