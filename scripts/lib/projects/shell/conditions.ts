// `test`, `[` and `[[`. An answer is `undefined` where only a run could give it.
import type { TestExpression } from "unbash";
import type { Expander } from "./expansion.ts";
import { globMatcher, regularExpression } from "./patterns.ts";
import { isKnown, knownPartOf } from "./unknown.ts";

type Answer = boolean | undefined;

export interface Asked {
  exists(path: string): Answer;
  /** Whether a value stands for one that the real run may have otherwise. */
  isProvisional(text: string): boolean;
  assign(name: string, items: string[]): void;
}

const not = (answer: Answer): Answer => (answer === undefined ? undefined : !answer);
const all = (answers: Answer[]): Answer => (answers.includes(false) ? false : answers.every(Boolean) || undefined);
const any = (answers: Answer[]): Answer => not(all(answers.map(not)));

const COMPARISONS: Record<string, (left: string, right: string) => boolean> = {
  "=": (left, right) => left === right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "-eq": (left, right) => Number(left) === Number(right),
  "-ne": (left, right) => Number(left) !== Number(right),
  "-lt": (left, right) => Number(left) < Number(right),
  "-le": (left, right) => Number(left) <= Number(right),
  "-gt": (left, right) => Number(left) > Number(right),
  "-ge": (left, right) => Number(left) >= Number(right),
};

function unary(operator: string, operand: string, asked: Asked): Answer {
  const hasText = knownPartOf(operand) !== "" || (isKnown(operand) ? false : undefined);
  if (operator === "-n") return hasText;
  if (operator === "-z") return not(hasText);
  return /^-[edfrsx]$/.test(operator) && isKnown(operand) ? asked.exists(operand) : undefined;
}

/** Two versions of which one is provisional may or may not be equal in a real run. */
const areUncertain = (left: string, right: string, asked: Asked) =>
  !isKnown(left + right) ||
  (left !== right && /\d/.test(left) && /\d\.\d/.test(right) && asked.isProvisional(left + right));

function binary(left: string, operator: string, right: string, asked: Asked): Answer {
  return areUncertain(left, right, asked) ? undefined : COMPARISONS[operator]?.(left, right);
}

function parted(words: string[], operator: string): string[][] {
  const groups: string[][] = [[]];
  for (const word of words) {
    if (word === operator) groups.push([]);
    else groups.at(-1)?.push(word);
  }
  return groups;
}

export function testWords(words: string[], asked: Asked): Answer {
  const [first = "", second = "", third = ""] = words;
  if (words.length === 3 && Object.hasOwn(COMPARISONS, second)) return binary(first, second, third, asked);
  if (words.length <= 1) return unary("-n", first, asked);
  if (words.includes("-o")) return any(parted(words, "-o").map((group) => testWords(group, asked)));
  if (words.includes("-a")) return all(parted(words, "-a").map((group) => testWords(group, asked)));
  if (first === "!") return words.length > 4 ? undefined : not(testWords(words.slice(1), asked));
  return words.length === 2 ? unary(first, second, asked) : undefined;
}

export function testExpression(test: TestExpression, expander: Expander, asked: Asked): Answer {
  switch (test.type) {
    case "TestGroup":
      return testExpression(test.expression, expander, asked);
    case "TestNot": {
      const answer = testExpression(test.operand, expander, asked);
      return test.negations.length % 2 ? not(answer) : answer;
    }
    case "TestLogical":
      return (test.operator === "&&" ? all : any)(test.operands.map((each) => testExpression(each, expander, asked)));
    case "TestUnary":
      return unary(test.operator, expander.text(test.operand), asked);
    case "TestBinary": {
      const left = expander.text(test.left);
      if (test.operator === "=~") return matches(left, expander.regularExpression(test.right), asked);
      if (!/^(==?|!=)$/.test(test.operator)) return binary(left, test.operator, expander.text(test.right), asked);
      const pattern = expander.pattern(test.right);
      if (areUncertain(left, pattern, asked)) return undefined;
      return globMatcher(pattern).test(left) === (test.operator !== "!=");
    }
  }
}

function matches(text: string, source: string, asked: Asked): Answer {
  const expression = regularExpression(source, "extended");
  const isAnswerable = expression && isKnown(text + source);
  const groups = isAnswerable ? expression.exec(text) : [text + source];
  asked.assign(
    "BASH_REMATCH",
    Array.from(groups ?? [], (group) => group ?? ""),
  );
  return isAnswerable ? groups !== null : undefined;
}
