import { CHECKOUT, given, HARDENING, kept, named, script } from "./table.ts";

const ON = "tag manual";
const BUILD = { "jf-project": "db", "jf-build-name": "server", version: "1.2.3" };
const SCRIPT = {
  with: { ...BUILD, "build-script": "make", "gh-artifact-directory": "out" },
  files: { ".gitmodules": "" },
};

const BUILDING = [
  kept("fetches submodules", ON, CHECKOUT, given("submodules", "recursive")),
  kept("runs the script", ON, script("artifacts build")),
  kept("hands the files on", ON, /^actions\/upload-artifact$/m),
  named("fetches tags", "git describe"),
  named("sets up the JFrog CLI", "no JFrog CLI"),
];

const SIGNING = [
  kept("signs with GPG", ON, script("artifacts sign"), /secret GPG_KEY_PASS/),
  kept("signs NuGet packages", ON, /esigner-codesign/, /secret CREDENTIAL_ID/),
  named("signs a deb with dpkg-sig", "debsig-verify"),
  named("keeps the folder unsigned-artifacts", "unsigned-artifacts/"),
];

const DEPLOYING = [
  kept("deploys to their server", ON, script("artifacts deploy"), /artifact\.aerospike\.io/),
  named("gathers child builds", "child builds"),
];

export default [
  [
    "reusable_artifacts-cicd",
    SCRIPT,
    [...BUILDING, ...SIGNING, ...DEPLOYING, named("checks out into local", "not in local/"), HARDENING],
  ],
  [
    "reusable_execute-build",
    SCRIPT,
    [...BUILDING, kept("checks out into local", ON, CHECKOUT, given("path", "local"))],
  ],
  ["reusable_sign-artifacts", {}, [...SIGNING, named("takes artifacts by a prefix", "exactly that name")]],
  ["reusable_deploy-artifacts", { with: BUILD }, DEPLOYING],
  [
    "reusable_create-release-bundle",
    { with: { "jf-project": "db", "jf-bundle-name": "all", "jf-build-names": "server:1", version: "1.2.3" } },
    [kept("makes the bundle", ON, script("artifacts bundle"), /gh-aerospike/)],
  ],
  [
    "reusable_docker-build-deploy",
    { with: { "jf-project": "db", "image-name": "server", "app-version": "1.2.3" } },
    [
      kept("builds with an SBOM", ON, script("docker-build build"), given("sbom", true)),
      kept("tags the version", ON, script("docker-build merge"), given("tag", "1.2.3"), /db-docker-dev-local/),
      kept("publishes a build-info", ON, script("artifacts record-image")),
      kept("attests", ON, /^actions\/attest/m),
      named("tags the version with the time", "immutable tag"),
      HARDENING,
    ],
  ],
];
