// What the tests of each kind of sink share.
import { once } from "node:events";
import { createServer } from "node:net";
import { defer } from "./scope.js";
import { until } from "./until.js";

/** Waits until the station's one sink passes `test`, and returns it. */
export async function sinkOnce(ward, test) {
  let sink;
  await until(
    async () => {
      [sink] = await ward.api.list("/sinks");
      return test(sink);
    },
    () => `${test}; the sink is ${JSON.stringify(sink)}`,
  );
  return sink;
}

export const caughtUp = (ward) =>
  sinkOnce(ward, ({ lag, failing }) => lag.readings + lag.corrections === 0 && !failing);

/** `answer(id, socket, count)` is called for each message. `endings` says how connections ended. */
export async function scriptedRecord(t, answer) {
  const [messages, endings] = [[], []];
  const server = createServer((socket) => {
    defer(t, () => socket.destroy());
    let pending = "";
    socket.on("error", ({ code }) => endings.push(code));
    socket.on("end", () => endings.push("end"));
    socket.on("data", (bytes) => {
      const frames = (pending + bytes).split("\x1c\r");
      pending = frames.pop();
      for (const text of frames) {
        if (socket.writableEnded) return;
        const id = text.split("|")[9];
        answer(id, socket, messages.push({ id, text }));
      }
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(t, () => void server.close());
  return { port: server.address().port, messages, endings };
}

export const ack = (code, id, text = "") =>
  `\x0bMSH|^~\\&|||||||ACK|1|P|2.6\rMSA|${code}|${id}|${text}\r\x1c\r`;
