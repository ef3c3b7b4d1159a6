// The released commits, and each way in which their tests do not hold today.
//   notOfCommands  files that test that commit's own source or generated files
//   amendments     tests that expected an exact wording, or no more than there was, and run with that changed
//   leftOut        tests that expect a wrong result, by name, each with what was corrected

const PYTHON_BY_MAKE = Object.fromEntries(
  [
    '{"pyproject.toml":"requires-python = \\">=3.10\\""} [] is python make 3.10 pyproject.toml',
    '{"setup.py":""} ["--code-checks-python-versions=[3.10, 3.11]"] is python make 3.10,3.11 input',
  ].map((name) => [name, "A Python project without a Makefile was said to be checked by make, which could not run."]),
);

export const RELEASES = [
  {
    commit: "d045fc1",
    notOfCommands: ["lib", "repository.test.ts", "workflows.test.ts"],
    amendments: [
      // Its stand-in for GitHub lacks a route that the real one has.
      {
        file: "support/github/routes/releases.ts",
        from: '  "repos/list-releases"',
        to: `  "repos/get-latest-release": (github) => found(github.releases.find((each) => each.tag_name === github.latestRelease)),
  "repos/list-releases"`,
      },
      // A real push says which branch is the default one, which alone writes the cache.
      {
        file: "containers/build.test.ts",
        from: '[{ name: "push" }, ["push-by',
        to: '[{ name: "push", payload: { repository: { default_branch: "main" } } }, ["push-by',
      },
      { file: "containers/cleanup.test.ts", from: "so nothing is deleted", to: "So nothing is deleted" },
      // There is an output more.
      { file: "publishing/deploy.test.ts", from: "1)).outputs).toEqual({", to: "1)).outputs).toMatchObject({" },
      // There is a finding more, and it is true.
      {
        file: "sync.test.ts",
        from: '"images.json:5 The suite',
        to: 'expect.stringContaining("Dockerfile, does not exist"), "images.json:5 The suite',
      },
    ],
    leftOut: {
      ...PYTHON_BY_MAKE,
      '{"package.json":{"engines":{"node":">=20"}},"yarn.lock":""} [] is node yarn 20 package.json':
        "The lowest Node that engines allows was taken for the one that the project uses. ef71a20 takes 24, and no input tells them apart.",
    },
  },
  {
    commit: "ef71a20",
    notOfCommands: ["workflows", "repository.test.ts", "layers.test.ts"],
    amendments: [
      // It counts the fuzzer's readers, of which there are more.
      { file: "core/limits.test.ts", from: '"320 inputs.\\n"', to: "expect.stringMatching(/^\\d+ inputs\\.\\n$/)" },
      // Its fuzzer times that commit's own readers, which a busy machine slows down.
      { file: "fuzz/run.ts", from: "seconds: 1,", to: "seconds: Infinity," },
      // The title check gets AI DIAL's six types, where it had allowed more.
      { file: "sync/migrate.test.ts", from: "expect(jobs.a).toEqual({", to: "expect(jobs.a).toMatchObject({" },
      // An image is listed with the workflow that the event starts.
      { file: "sync/discovery.test.ts", from: "one.yml, job one/", to: "build.yml, job build \\/ one/" },
    ],
    leftOut: {
      ...PYTHON_BY_MAKE,
      ...Object.fromEntries(
        ["\n", "\r\n", "\r"].map((end) => [
          `a call is rewritten in place, and all else keeps its bytes (${JSON.stringify(end)})`,
          "The moved call of AI DIAL 1.9.3 lost Git LFS and the licence check, and could never release X.Y.0.",
        ]),
      ),
      "each key that is ignored is named, where it stands":
        "With extra-files or a release-type such as elixir, a first release left the version out of the files that the config names.",
      "init reads build-push-action in a matrix, with tags that a script makes, and doctor agrees":
        "Where init could not tell a workflow's names, it wrote images that were pushed under names of its own.",
      'with nothing to run, ["--skip=lint"] says so and ends with 1':
        "Following the advice to list a missing check under skip, which passed at d045fc1, failed the run.",
    },
  },
];
