import { armoured } from "@/server/domain/certificates/armour";
import { Refusal } from "@/server/domain/messages/message";
import { readCertificateFiles } from "@/server/services/certificates/files/read";
import { readPrivateKey } from "@/server/services/storage/private-key";
import { instanceOf, samplesOf } from "@/test/fuzz/trial";
import { sample, toEbcdic } from "@/test/support/certificate-files";

const isRefusal = instanceOf(Refusal);
const PASSWORD = "changeit";

const opening = (password: string) => async (bytes: Buffer) =>
  (await readCertificateFiles([bytes], password)).keys();

/** Its check would turn nearly all damage away before anything inside was read. */
function withoutMac(store: Buffer) {
  const end = 11 + store.readUInt16BE(9);
  const open = Buffer.from(store.subarray(0, end));
  open.writeUInt16BE(end - 4, 2);
  return open;
}

/** Fixed, so that a seed always gives the same input. */
const ED25519 = Buffer.from(`302e020100300506032b657004220420${"01".repeat(32)}`, "hex");

export async function keyStores() {
  const chain = sample("chain.pem").toString();
  const [key] = await opening(PASSWORD)(sample("openssl.p12"));
  const pem = key.export({ format: "pem", type: "sec1" });
  const stores = ["openssl.p12", "openssl-legacy.p12"].map(sample);
  const readKey = { name: "SSH keys", read: readPrivateKey, isRefusal };
  return [
    ...samplesOf({ name: "certificates", read: opening(""), isRefusal }, [
      ...["weak.pem", "odd-curve.pem", "openssl.p7b", "keytool.jks"].map(sample),
      Buffer.from(sample("weak.pem").toString().replace(/-.*-/g, ""), "base64"),
      Buffer.from(`\uFEFF${chain}`, "utf16le"),
      toEbcdic(chain, 80, [0x15]),
      chain + pem,
    ]),
    ...samplesOf({ name: "key stores", read: opening(PASSWORD), isRefusal, extraMs: 2_000 }, [
      ...stores.map(withoutMac),
      stores[0],
      sample("keytool.jks"),
    ]),
    ...samplesOf(readKey, [pem, armoured("PRIVATE KEY", ED25519)]),
  ];
}
