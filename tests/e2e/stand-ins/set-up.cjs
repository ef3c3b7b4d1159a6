// The actions that set a language up. Each refuses a version that the real one could not find for Ubuntu's newest runner.
const { existsSync } = require("node:fs");
const { resolve } = require("node:path");
const { coerce, satisfies } = require("semver");

const from = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** The lines of releases. Any patch of one counts as there. */
const LINES = {
  node: from(4, 26).flatMap((major) => from(0, 25).map((minor) => `${major}.${minor}`)),
  python: from(10, 15).map((minor) => `3.${minor}`),
  go: from(9, 27).map((minor) => `1.${minor}`),
  java: [8, 11, ...from(16, 26)].map((major) => `${major}.0`),
};
const ALIASES = {
  node: /^(lts\/(\*|-\d|[a-z]+)|latest|current|node)$/i,
  python: /^(pypy|graalpy)-?\d|^3\.1[3-5]t$/,
  go: /^(old)?stable$/,
  java: /^latest$/,
};
const PHP = /^(5\.[3-6]|7\.[0-4]|8\.[0-6])(\.\d+)?$|^(latest|highest|lowest|nightly|\d\.x)$/;
const DISTRIBUTIONS =
  /^(temurin|zulu|adopt.*|liberica|microsoft|corretto|semeru|oracle|dragonwell|sapmachine|graalvm(-community)?|jetbrains|kona)$/;

function requireVersion(language, wanted) {
  const patch = coerce(wanted)?.patch ?? 0;
  const isThere =
    ALIASES[language].test(wanted) || LINES[language].some((line) => satisfies(`${line}.${patch}`, wanted));
  if (!isThere) throw new Error(`Unable to find ${language} version '${wanted}' for this runner.`);
}

function setUp(language, inputs) {
  const file = inputs[`${language}-version-file`];
  const versions = (inputs[`${language}-version`] ?? "").split("\n").flatMap((line) => line.trim() || []);
  for (const version of versions) requireVersion(language, version);
  if (!versions.length && file && !existsSync(resolve(process.env.GITHUB_WORKSPACE ?? ".", file)))
    throw new Error(`The specified ${language} version file at: ${file} does not exist`);
}

module.exports = {
  "actions/setup-node": {
    inputs: ["node-version", "node-version-file", "package-manager-cache"],
    run: (inputs) => setUp("node", inputs),
  },
  "actions/setup-python": { inputs: ["python-version"], run: (inputs) => setUp("python", inputs) },
  "actions/setup-go": { inputs: ["go-version", "go-version-file", "cache"], run: (inputs) => setUp("go", inputs) },
  "actions/setup-java": {
    inputs: ["distribution", "java-version"],
    run(inputs) {
      if (!DISTRIBUTIONS.test(inputs.distribution ?? "")) throw new Error("No supported distribution was found.");
      if (!inputs["java-version"]) throw new Error("java-version or java-version-file input expected");
      if (inputs.distribution === "corretto" && inputs["java-version"].includes("."))
        throw new Error("Only major versions are supported");
      setUp("java", inputs);
    },
  },
  "shivammathur/setup-php": {
    inputs: ["php-version", "coverage"],
    run({ "php-version": version }) {
      if (version && !PHP.test(version)) throw new Error(`Could not setup PHP ${version}`);
    },
  },
};
