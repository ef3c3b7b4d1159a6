import { CHECKOUT, given, HARDENING, kept, named, script } from "./table.ts";

const PLACE = { image_name: "shop", registry: "us-docker.pkg.dev/acme/images", gcp_project_id: "42" };
const GOOGLE = /^google-github-actions\/auth$/m;

export default [
  [
    "docker",
    { with: PLACE, files: { ".gitmodules": "" } },
    [
      kept("signs in to Google", "pull main tag", GOOGLE),
      kept("fetches submodules", "pull main tag", CHECKOUT, given("submodules", "recursive")),
      kept("builds with an SBOM", "pull main tag", script("docker-build build"), given("sbom", true)),
      kept("tags by the ref", "tag", script("docker-build merge"), given("tag", "v1.2.3")),
      kept("attests", "main tag", /^actions\/attest/m),
      named("caches at GitHub", "buildcache-"),
      HARDENING,
    ],
  ],
  [
    "integration-test",
    { with: { ...PLACE, image: "shop@sha256:0", suites: '["smoke"]' } },
    [
      kept("signs in to Google", "pull main", GOOGLE),
      kept("starts kind", "pull main", /^helm\/kind-action$/m, /0\.31\.0/),
      kept(
        "runs the suite, signed in",
        "pull main",
        script("integration-test"),
        /^SLIPWAY_SIGN_OUT=\s*(^SLIPWAY|$(?!\n))/m,
      ),
      kept("uploads what it left", "pull main", /^actions\/upload-artifact$/m),
      named("calls its cluster kind", "KIND_CLUSTER"),
      HARDENING,
    ],
  ],
  [
    "dependency-review",
    {},
    [
      kept("fails from high", "pull", given("fail-on-severity", "high")),
      named("comments only on failure", "nothing is found"),
    ],
  ],
];
