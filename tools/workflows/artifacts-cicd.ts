import artifacts from "../../scripts/artifacts.ts";
import { handOver, receive, receiveAll, temporary } from "./parts/artifacts.ts";
import { expr, input, inputsOf, isTrue, job, named, pick, run, uses, when, workflow } from "./parts/basics.ts";
import { checkoutWhole, codeInputs } from "./parts/checkout.ts";
import { nodeInput, setUpNode } from "./parts/languages.ts";

const { resolve, build, collect, sign, deploy } = artifacts.commands;

export default workflow(import.meta, {
  name: "Artifacts",
  about: `Builds artifacts on a matrix, signs them and deploys them to Artifactory. Only the build job runs the
    repository's code, and it has neither the signing key nor an identity.`,
  inputs: {
    ...inputsOf(resolve, "matrix-json"),
    ...inputsOf(build, "build-script", "working-directory", "gh-artifact-directory", "build-env"),
    ...inputsOf(deploy, "version", "jf-url", "jf-project", "oidc-provider-name", "oidc-audience"),
    "node-version": nodeInput("for the build"),
    "jf-build-name": input("The build's name. By default the repository's."),
    ...inputsOf(deploy, "jf-build-id", "jf-repositories", "deb-distribution", "deb-component"),
    ...inputsOf(deploy, "jar-group-id", "overwrite"),
    ...codeInputs,
    "gh-artifact-name": input("What this call's workflow artifacts are called.", "build-artifacts"),
    "gh-retention-days": input("How long they are kept.", 7),
    "dry-run": input("Build and collect, and only say what would be signed and deployed.", false),
  },
  secrets: {
    "gpg-private-key": "The armored signing key.",
    "gpg-passphrase": "Its passphrase.",
    "es-username": "The SSL.com account, for NuGet packages.",
    "es-password": "Its password.",
    "es-credential-id": "Its certificate.",
    "es-totp-secret": "Its one-time-password secret.",
    "jf-token": "A JFrog access token, in place of OIDC.",
  },
  jobs({ inputs, secrets }) {
    const name = inputs["gh-artifact-name"];
    const keep = (suffix: string, path: string) => handOver(`${name}${suffix}`, path, inputs["gh-retention-days"]);
    const isReal = expr`!${inputs["dry-run"]}`;

    const legs = named("resolve", run(resolve, inputs));
    const resolving = job("resolve", { name: "Resolve", timeout: 5, outputs: legs.outputs, steps: [legs] });

    const building = job("build", {
      name: `Build ${expr`matrix.leg.name`}`,
      needs: [resolving],
      matrix: { leg: expr`fromJSON(${resolving.outputs.legs})` },
      "runs-on": expr`matrix.leg.runs-on || inputs.runs-on`,
      timeout: 240,
      steps: [
        checkoutWhole(inputs),
        setUpNode(inputs["node-version"]),
        run(
          build,
          { ...inputs, leg: expr`toJSON(matrix.leg)`, target: temporary("leg") },
          { env: { VERSION: inputs.version } },
        ),
        keep(`-leg-${expr`matrix.leg.name`}`, temporary("leg")),
      ],
    });

    const collected = named(
      "collect",
      run(collect, { source: "legs", target: "all/files", "legs-file": "all/legs.json", "nuget-target": "all/nuget" }),
    );
    const collecting = job("collect", {
      name: "Collect",
      needs: [building],
      timeout: 30,
      outputs: pick(collected.outputs, "has-nuget"),
      // Each leg's artifact holds one folder that has its name, so merging overwrites nothing.
      steps: [receiveAll(`${name}-leg-*`, "legs"), collected, keep("", "all")],
    });

    const signsNuget = expr`${isTrue(collecting.outputs["has-nuget"])} && ${isReal}`;
    const eSigner = uses("sslcom/esigner-codesign", {
      command: "batch_sign",
      username: secrets["es-username"],
      password: secrets["es-password"],
      credential_id: secrets["es-credential-id"],
      totp_secret: secrets["es-totp-secret"],
      dir_path: `${expr`github.workspace`}/unsigned/nuget`,
      output_path: `${expr`github.workspace`}/signed-nuget`,
    });
    const signing = job("sign", {
      name: "Sign",
      needs: [collecting],
      timeout: 60,
      steps: [
        receive(name, "unsigned"),
        when(signsNuget, { run: "mkdir signed-nuget" }),
        when(signsNuget, eSigner),
        run(
          sign,
          { ...inputs, source: "unsigned/files", target: "signed/files", "signed-nuget": "signed-nuget" },
          { env: { GPG_PRIVATE_KEY: secrets["gpg-private-key"], GPG_PASSPHRASE: secrets["gpg-passphrase"] } },
        ),
        { run: "mkdir -p signed && cp unsigned/legs.json signed/" },
        when(isReal, keep("-signed", "signed")),
      ],
    });

    const upload = run(deploy, {
      ...inputs,
      ...secrets,
      source: "all/files",
      "legs-file": "all/legs.json",
      "jf-build-name": expr`${inputs["jf-build-name"]} || github.event.repository.name`,
    });
    const deployed = named("deploy", upload);
    const deploying = job("deploy", {
      name: "Deploy",
      needs: [signing],
      timeout: 120,
      permissions: { contents: "read", "id-token": "write" },
      outputs: pick(deployed.outputs, "jf-build-id"),
      steps: [receive(`${name}${expr`${isReal} && '-signed' || ''`}`, "all"), deployed],
    });
    return [resolving, building, collecting, signing, deploying];
  },
  outputs: ({ deploy }) => deploy.outputs,
});
