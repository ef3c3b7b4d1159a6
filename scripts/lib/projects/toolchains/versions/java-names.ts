// How SDKMAN, asdf, mise and jenv name a JDK, and how setup-java does.

export interface Jdk {
  version: string;
  distribution: string;
}

export const USUAL_DISTRIBUTION = "temurin";

/** The first that matches. Any other vendor's JDK is stood in for by the usual one. */
const DISTRIBUTIONS: [name: string, spelling: RegExp][] = [
  ["graalvm", /^oracle-graalvm|-graal$|^graalvm-\d+$/],
  ["graalvm-community", /graal|-grl$/],
  ["corretto", /corretto|-amzn$/],
  ["zulu", /zulu/],
  ["liberica", /liberica|-librca$/],
  ["microsoft", /microsoft|-ms$/],
  ["semeru", /semeru|openj9|-sem$/],
  ["sapmachine", /sapmachine|-sapmchn$/],
  ["dragonwell", /dragonwell|-albba$/],
  ["jetbrains", /jetbrains|-jbr$/],
  ["kona", /kona/],
  ["oracle", /oracle/],
];

/** Temurin has no 9, 10 or 12 to 15, and nothing before 8. */
export function releaseFrom(major: number): number {
  return major >= 16 ? major : ([8, 11].find((release) => release >= major) ?? 17);
}

/** `undefined` where it names no version. Only Temurin's patch levels are kept, since other vendors number their own way. */
export function readJdk(typed: string): Jdk | undefined {
  const name = typed.toLowerCase();
  // An older GraalVM has its own number first.
  const [, ofGraal] = /(?:\.r|[+-]java)(\d+)/.exec(name) ?? [];
  const [, numbers] = /(?:^|-)(\d[\w.+]*(?:-ea)?)/.exec(typed) ?? [];
  if (!numbers) return undefined;
  const major = Number.parseInt(ofGraal ?? numbers.replace(/^1\./, ""), 10);
  const vendor = DISTRIBUTIONS.find(([, spelling]) => spelling.test(name))?.[0];
  const isOffered = vendor && (major >= 17 || !/graal|oracle/.test(vendor));
  if (isOffered) return { version: `${major}`, distribution: vendor };
  const isTemurins = /^(temurin-|adopt[a-z]*-)?[\d.+]+(\.lts|-tem|-ea)?$/.test(name) && !numbers.startsWith("1.");
  const isExact = isTemurins && releaseFrom(major) === major;
  return {
    version: isExact ? numbers.replace(/^(\d+)\.0$/, "$1") : `${releaseFrom(major)}`,
    distribution: USUAL_DISTRIBUTION,
  };
}
