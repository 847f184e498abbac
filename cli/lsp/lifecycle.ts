// A connection on the standard streams that serves only between `initialize` and `shutdown`, and that has sent its
// answers before it ends.

import { PassThrough } from "node:stream";
import { setImmediate, setTimeout } from "node:timers/promises";
import {
  type Connection,
  createConnection,
  ErrorCodes,
  Message,
  type NotificationMessage,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node.js";

type Phase = "new" | "serving" | "shut down";

/** In milliseconds: how long the end waits for an editor that has stopped reading, or stopped within a message. */
const PARTING = 5000;
const EXIT: NotificationMessage = { jsonrpc: "2.0", method: "exit" };

class Writer extends StreamMessageWriter {
  /** Messages are written in order, so all are out when the last is. */
  flushed: Promise<unknown> = Promise.resolve();

  override write(message: Message): Promise<void> {
    const written = super.write(message);
    this.flushed = written.catch(() => undefined);
    return written;
  }
}

function refusalOf(phase: Phase, method: string): ResponseMessage["error"] {
  if (phase === "shut down") return { code: ErrorCodes.InvalidRequest, message: "the server is shut down" };
  if (method === "initialize")
    return phase === "new"
      ? undefined
      : { code: ErrorCodes.InvalidRequest, message: "the server is initialized already" };
  return phase === "new"
    ? { code: ErrorCodes.ServerNotInitialized, message: "the server is not initialized" }
    : undefined;
}

export function connect(): Connection {
  const [input, writer] = [new PassThrough(), new Writer(process.stdout)];
  let phase: Phase = "new";
  const handleMessage = async (message: Message, handle: (message: Message) => void): Promise<void> => {
    if (Message.isRequest(message)) {
      const error = refusalOf(phase, message.method);
      if (error !== undefined) {
        const response: ResponseMessage = { jsonrpc: "2.0", id: message.id, error };
        return writer.write(response).catch(() => undefined);
      }
      phase = message.method === "shutdown" ? "shut down" : "serving";
    } else if (Message.isNotification(message) && message.method === EXIT.method) {
      await setImmediate();
      await Promise.race([writer.flushed, setTimeout(PARTING)]);
    } else if (Message.isNotification(message) && phase !== "serving") return;
    handle(message);
  };
  // The end of the input counts as an `exit` that comes after the messages that are still waiting.
  const part = (): void => {
    void new StreamMessageWriter(input).write(EXIT);
    void setTimeout(PARTING).then(() => process.exit(phase === "shut down" ? 0 : 1));
  };
  process.stdin.once("end", part).once("error", part).pipe(input, { end: false });
  return createConnection(new StreamMessageReader(input), writer, { messageStrategy: { handleMessage } });
}
