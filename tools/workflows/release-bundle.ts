import artifacts from "../../scripts/artifacts.ts";
import { inputsOf, job, run, workflow } from "./parts/basics.ts";

const { bundle } = artifacts.commands;

export default workflow(import.meta, {
  name: "Release bundle",
  about: "Makes a JFrog release bundle of builds and images.",
  inputs: {
    ...inputsOf(bundle, "jf-bundle-name", "version", "jf-url", "jf-project", "oidc-provider-name", "oidc-audience"),
    ...inputsOf(bundle, "jf-build-names", "jf-images", "jf-signing-key", "dry-run"),
  },
  secrets: { "jf-token": "A JFrog access token, in place of OIDC." },
  jobs: ({ inputs, secrets }) => [
    job("bundle", {
      name: "Bundle",
      timeout: 40,
      permissions: { contents: "read", "id-token": "write" },
      steps: [run(bundle, { ...inputs, ...secrets })],
    }),
  ],
});
