import artifacts from "../../scripts/artifacts.ts";
import { handOver, receive, receiveAll, temporary } from "./parts/artifacts.ts";
import { expr, input, inputsOf, isTrue, job, named, pick, run, when, workflow } from "./parts/basics.ts";
import { checkoutWhole, codeInputs } from "./parts/checkout.ts";
import { nodeInput, setUpNode } from "./parts/languages.ts";
import {
  buildName,
  collectInto,
  deployInputs,
  deploySecrets,
  retentionInput,
  signFiles,
  signingSecrets,
} from "./parts/signing.ts";

const { resolve, build, deploy } = artifacts.commands;

export default workflow(import.meta, {
  name: "Artifacts",
  about: `Builds artifacts on a matrix, signs them and deploys them to Artifactory. Only the build job runs the
    repository's code, and it has neither the signing key nor an identity.`,
  inputs: {
    ...inputsOf(resolve, "matrix-json"),
    ...inputsOf(build, "build-script", "working-directory", "gh-artifact-directory", "build-env"),
    "node-version": nodeInput("for the build"),
    ...deployInputs,
    ...codeInputs,
    "gh-artifact-name": input("What this call's workflow artifacts are called.", "build-artifacts"),
    ...retentionInput,
    "dry-run": input("Build and collect, and only say what would be signed and deployed.", false),
  },
  secrets: { ...signingSecrets, ...deploySecrets },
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

    const collected = collectInto("all");
    const collecting = job("collect", {
      name: "Collect",
      needs: [building],
      timeout: 30,
      outputs: pick(collected.outputs, "has-nuget"),
      // Each leg's artifact holds one folder that has its name, so merging overwrites nothing.
      steps: [receiveAll(`${name}-leg-*`, "legs"), collected, keep("", "all")],
    });

    const signsNuget = expr`${isTrue(collecting.outputs["has-nuget"])} && ${isReal}`;
    const signing = job("sign", {
      name: "Sign",
      needs: [collecting],
      timeout: 60,
      steps: [
        receive(name, "unsigned"),
        ...signFiles(secrets, signsNuget, inputs["dry-run"]),
        { run: "mkdir -p signed && cp unsigned/legs.json signed/" },
        when(isReal, keep("-signed", "signed")),
      ],
    });

    const upload = run(deploy, {
      ...inputs,
      ...secrets,
      source: "all/files",
      "legs-file": "all/legs.json",
      ...buildName(inputs),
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
