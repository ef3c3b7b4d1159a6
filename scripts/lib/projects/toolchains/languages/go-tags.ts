// Go's tests that stand behind a build tag: https://pkg.go.dev/cmd/go#hdr-Build_constraints
import { textOfFile } from "../../../core/files/text-file.ts";
import { NO_PROJECT } from "../files.ts";

const SET_BY_GO =
  /^(go1\.\d+|goexperiment\..*|cgo|gc|gccgo|race|msan|asan|unix|aix|android|darwin|dragonfly|\w+bsd|illumos|ios|js|linux|plan9|solaris|wasip1|windows|zos|386|amd64.*|arm|arm64|loong64|mips\w*|ppc64\w*|riscv64|s390x|wasm)$/;
const NEVER_SET = /^(ignore|tools|generate|mage|gofuzz)$/;
const NEEDS_A_SYSTEM = /integration|e2e|acceptance|functional|live|manual|slow|smoke/;

/** The tags of the project's own without which the file is not built. */
export function tagsNeededBy(source: string): string[] {
  const [header = ""] = source.split(/^package\s/m, 1);
  const [, constraint = ""] = /^\/\/(?:go:build| \+build) (.*)/m.exec(header) ?? [];
  const ownTagsIn = (terms: string) => (terms.match(/(?<![!\w.])[\w.]+/g) ?? []).filter((tag) => !SET_BY_GO.test(tag));
  const alternatives = constraint.includes("(") ? [constraint] : constraint.split("||");
  return alternatives.map(ownTagsIn).toSorted((a, b) => a.length - b.length)[0] ?? [];
}

/** Where no test would run without a tag, those to set: the unit tests' if there are any. And those that stay unset. */
export function testTagsOf(files: readonly string[]): { set: string[]; unset: string[] } {
  const tests = files.filter((path) => path.endsWith("_test.go") && !NO_PROJECT.test(path));
  const needed = tests.map((path) => tagsNeededBy(textOfFile(path)));
  const tags = [...new Set(needed.flat())].filter((tag) => !NEVER_SET.test(tag)).sort();
  if (needed.some((own) => !own.length)) return { set: [], unset: tags };
  const ofUnitTests = tags.filter((tag) => !NEEDS_A_SYSTEM.test(tag));
  const set = ofUnitTests.length ? ofUnitTests : tags;
  return { set, unset: tags.filter((tag) => !set.includes(tag)) };
}
