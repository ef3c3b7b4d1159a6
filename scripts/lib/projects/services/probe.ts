// Whether a server answers. Docker accepts a connection for a port long before anything listens behind it.
import { connect } from "node:net";

interface Greeting {
  /** Absent where the server speaks first. */
  send?: Buffer;
  isReady(answer: string): boolean;
}

/** Docker closes a connection that it cannot hand on much sooner. */
const SILENCE_MS = 700;

function postgresStartUp(): Buffer {
  const body = Buffer.from("\0\x03\0\0user\0postgres\0\0", "latin1");
  return Buffer.concat([Buffer.from([0, 0, 0, body.length + 4]), body]);
}

/** By the container's port. A refusal to sign in is an answer, and "starting up" is none. */
const GREETINGS: Record<number, Greeting> = {
  5432: { send: postgresStartUp(), isReady: (answer) => !answer.includes("57P03") },
  3306: { isReady: () => true },
  6379: { send: Buffer.from("PING\r\n"), isReady: (answer) => !answer.startsWith("-LOADING") },
};

/** Any other server counts as ready once it keeps a connection open. */
export function answers({ host, container }: { host: number; container: number }): Promise<boolean> {
  const greeting = GREETINGS[container];
  return new Promise((resolve) => {
    const socket = connect(host, "127.0.0.1", () => greeting?.send && socket.write(greeting.send));
    function finish(isReady: boolean): void {
      resolve(isReady);
      socket.destroy();
    }
    socket.setTimeout(SILENCE_MS, () => finish(!greeting));
    socket.on("data", (bytes) => finish(greeting?.isReady(`${bytes}`) ?? true));
    socket.on("error", () => finish(false));
    socket.on("close", () => finish(false));
  });
}
