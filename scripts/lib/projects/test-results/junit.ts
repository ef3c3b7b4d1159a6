// JUnit's XML, which Maven and Gradle write by themselves, and most other runners on request.
import { childrenAt, elementsIn, type XmlElement } from "../../core/files/xml.ts";
import type { FailedTest, TestResults } from "./results.ts";

function failureIn(testCase: XmlElement): FailedTest[] {
  const [fault] = [...childrenAt(testCase, "failure"), ...childrenAt(testCase, "error")];
  if (!fault) return [];
  const { classname = "", name = "" } = testCase.attributes;
  const message = fault.attributes.message || fault.text || fault.attributes.type || "";
  return [{ name: name.includes(classname) ? name : `${classname}.${name}`, message }];
}

/** `undefined` for any other XML. */
export function resultsInJunit(xml: string): TestResults | undefined {
  if (!/<testsuites?[\s>/]/.test(xml.slice(0, 4096))) return undefined;
  const cases = elementsIn(xml).filter(({ name }) => name === "testcase");
  return { failures: cases.flatMap(failureIn), hasRunTests: cases.some((each) => !childrenAt(each, "skipped").length) };
}
