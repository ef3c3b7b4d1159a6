// What run.sh starts: launch.ts <the caller's folder> <script> [args]
// It imports nothing up front, so that it can still act when the cache has lost a file.
const [folder = ".", name = "--help", ...args] = Bun.argv.slice(2);
// A script takes its inputs out of the environment.
const env = { ...process.env };

/** Has the launcher fill its cache again and start over. Every script is safe to run twice. */
function heal(error: unknown): never {
  if (!(error instanceof ResolveMessage) || env.SLIPWAY_HEALING) throw error;
  console.error("Slipway's cache has lost a file, and is filled again.");
  const { exitCode } = Bun.spawnSync(["bash", `${env.SLIPWAY_HOME}/scripts/run.sh`, name, ...args], {
    cwd: folder,
    env: { ...env, SLIPWAY_HEALING: "1" },
    stdio: ["inherit", "inherit", "inherit"],
  });
  process.exit(exitCode ?? 1);
}

const [{ exitWith }, { dispatch }] = await Promise.all([import("./script.ts"), import("./dispatch.ts")]).catch(heal);
await exitWith(() => {
  process.chdir(folder);
  return dispatch(name, args).catch(heal);
});

export {};
