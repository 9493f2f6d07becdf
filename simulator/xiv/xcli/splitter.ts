import { SaxesParser } from "saxes";

const REQUEST_LIMIT = 2 ** 20;

/**
 * Cuts a stream into requests, each of which ends where its root element closes. The function that
 * it gives takes the next piece of the stream, and throws at one that is not XML or is too long.
 */
export function requestSplitter(onRequest: (xml: string) => void) {
  const parser = new SaxesParser({ fragment: true });
  let pending = "";
  let taken = 0;
  let depth = 0;
  parser.on("opentag", () => depth++);
  parser.on("closetag", () => {
    if (--depth > 0) return;
    const length = parser.position - taken;
    const xml = pending.slice(0, length);
    pending = pending.slice(length);
    taken += length;
    onRequest(xml);
  });
  parser.on("text", (text) => {
    if (text.trim()) throw new Error("There is text between the elements.");
  });
  return (piece: string) => {
    pending += piece;
    parser.write(piece);
    if (pending.length > REQUEST_LIMIT) throw new Error("The request is too long.");
  };
}
