import { dryRun, flag, list, pairs, path, positive, text, url, verbatimLines } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";

const folder = (description: string) => path(description, { required: true, placeholder: "DIR" });
const version = text("The version.", { required: true, placeholder: "VERSION" });
const files = "A list of the files in the target.";

const jfrog = {
  "jf-url": url("The JFrog platform's address.", { required: true }),
  "jf-project": text("The JFrog project's key.", { required: true, placeholder: "KEY" }),
  "oidc-provider-name": text("Sign in through this OIDC provider.", { placeholder: "NAME" }),
  "oidc-audience": text("The identity token's audience."),
  "jf-token": text("An access token, in place of OIDC. Pass it by its variable."),
};

export default await defineVerbs(import.meta, {
  description: "Build, collect, sign and deploy artifacts, and bundle them for a release.",
  commands: {
    resolve: command({
      description: "Name each leg of a build matrix.",
      inputs: { "matrix-json": text("A list of legs, or lists by axis. By default one leg.", { placeholder: "JSON" }) },
      outputs: { legs: "A list of the legs, each with its name." },
      run: async (options) => (await import("./lib/delivery/artifacts/legs.ts")).resolveLegs(options),
    }),
    build: command({
      description: "Run the build script for one leg, and keep what it made in that leg's sub-folder.",
      inputs: {
        "build-script": text("Bash that builds. What it assigns is exported.", { required: true }),
        "build-env": verbatimLines("Its variables, besides MATRIX_JSON."),
        leg: text("One of resolve's legs.", { default: '{"name":"default"}', placeholder: "JSON" }),
        "working-directory": path("Where it runs.", { default: ".", placeholder: "DIR" }),
        "gh-artifact-directory": folder("Where it leaves the artifacts, from there."),
        target: folder("Gets the leg's sub-folder."),
      },
      outputs: { files },
      run: async (options) => (await import("./lib/delivery/artifacts/legs.ts")).buildLeg(options),
    }),
    collect: command({
      description: "Merge the legs' sub-folders. One name with two contents is a failure.",
      inputs: {
        source: folder("Holds a sub-folder for each leg."),
        target: folder("Gets the files."),
        "legs-file": path("Record here which leg made which file."),
        "nuget-target": path("Also gets the NuGet packages, for eSigner.", { placeholder: "DIR" }),
        "dry-run": dryRun,
      },
      outputs: { files, "has-nuget": "Whether there is a NuGet package." },
      run: async (options) => (await import("./lib/delivery/artifacts/collect.ts")).collect(options),
    }),
    sign: command({
      description: "Sign a copy of each file with the key in GPG_PRIVATE_KEY and GPG_PASSPHRASE, and verify it.",
      inputs: {
        source: folder("The unsigned files."),
        target: folder("Gets the signed files, their .asc files and SHA256SUMS."),
        "signed-nuget": path("The NuGet packages as eSigner signed them.", { placeholder: "DIR" }),
        "dry-run": dryRun,
      },
      outputs: { files, fingerprint: "The key's fingerprint." },
      run: async (options) => (await import("./lib/delivery/artifacts/sign.ts")).sign(options),
    }),
    deploy: command({
      description: "Upload each file to the Artifactory repository for its type, and publish the build-info.",
      inputs: {
        source: folder("The files."),
        version,
        ...jfrog,
        "jf-build-name": text("The build's name.", { required: true, placeholder: "NAME" }),
        "jf-build-id": text("The build's number. By default the run's id, or else the version."),
        "jf-repositories": pairs(
          "Repositories for deb, rpm, maven, nuget and generic. By default <project>-<type>-dev-local.",
        ),
        "deb-distribution": text("By default the leg's distro, or else the one in the file's name."),
        "deb-component": text("The Debian component.", { default: "main" }),
        "jar-group-id": text("The group of jars that state none."),
        "legs-file": path("What collect recorded."),
        overwrite: flag("Replace a file that is there with other content."),
        parallel: positive("How many uploads run at once.", { default: "4" }),
        "dry-run": dryRun,
      },
      outputs: {
        uploaded: "A list of the paths that were uploaded.",
        skipped: "A list of those that were there already.",
        "jf-build-id": "The build's number.",
      },
      run: async (options) => (await import("./lib/delivery/artifacts/deploy.ts")).deploy(options),
    }),
    "record-image": command({
      description: "Publish a build-info for an image that is in Artifactory, so that a bundle can name its build.",
      inputs: {
        image: text("The image, as host/repository/name.", { required: true, placeholder: "IMAGE" }),
        tag: text("Its tag.", { required: true, placeholder: "TAG" }),
        ...jfrog,
        "jf-url": url("The JFrog platform's address. By default the image's host."),
        "jf-build-name": text("The build's name.", { required: true, placeholder: "NAME" }),
        "jf-build-id": text("The build's number. By default the run's id, or else the tag."),
        "dry-run": dryRun,
      },
      outputs: { "jf-build-id": "The build's number." },
      run: async (options) => (await import("./lib/delivery/artifacts/image-build.ts")).recordImage(options),
    }),
    bundle: command({
      description: "Make a release bundle of builds and images.",
      inputs: {
        "jf-bundle-name": text("The bundle's name.", { required: true, placeholder: "NAME" }),
        version,
        ...jfrog,
        "jf-build-names": list("Builds, as name:number."),
        "jf-images": list("Images in Artifactory, as repository/name:tag."),
        "jf-signing-key": text("The name of the key pair in JFrog that signs it."),
        "dry-run": dryRun,
      },
      outputs: { created: "Whether this run made it." },
      run: async (options) => (await import("./lib/hosts/jfrog/bundle.ts")).bundle(options),
    }),
  },
});
