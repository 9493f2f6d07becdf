import { z } from "zod";

/** The bytes of a file, in base64. Its size is the service's to refuse. */
export const file = z.string().transform((base64, { issues }) => {
  const bytes = Buffer.from(base64, "base64");
  // The decoder skips what it does not know, which shows in the length.
  if (bytes.length !== Buffer.byteLength(base64, "base64")) {
    issues.push({ code: "custom", input: undefined, message: "Send the file in base64." });
  }
  return bytes;
});

/** An export, as JSON can carry it. */
export const inBase64 = <Exported extends { file: Buffer }>({ file, ...rest }: Exported) => ({
  ...rest,
  file: file.toString("base64"),
});
