import { childrenOf, elementIn, identified, octetsOf } from "@/server/domain/certificates/der";
import type { Element } from "@/server/domain/certificates/der";
import type { Part } from "@/server/domain/certificates/unpack";
import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";
import type { Password } from "./encryption";

const DATA = "1.2.840.113549.1.7.1";
const ENCRYPTED_DATA = "1.2.840.113549.1.7.6";
const KEY_BAG = "1.2.840.113549.1.12.10.1.1";
const ENCRYPTED_KEY_BAG = "1.2.840.113549.1.12.10.1.2";
const CERTIFICATE_BAG = "1.2.840.113549.1.12.10.1.3";

const inside = (wrapper: Element | undefined) => childrenOf(wrapper)[0];

/** The certificates of a PKCS#12 file, and its keys, which may still be encrypted. */
export async function readPkcs12(file: Element, password: Password): Promise<Part[]> {
  const [, contents, mac] = childrenOf(file);
  const { oid, value } = identified(contents);
  if (oid !== DATA) throw says.unsupported("a signature in place of a password");
  const safes = octetsOf(inside(value));
  if (mac) await password.checkMac(mac, safes);
  const bags: Element[][] = [];
  for (const safe of childrenOf(elementIn(safes))) {
    bags.push(childrenOf(elementIn(await open(safe, password))));
  }
  return bags.flat().flatMap(partsIn);
}

async function open(safe: Element, password: Password): Promise<Buffer> {
  const { oid, value } = identified(safe);
  if (oid === DATA) return octetsOf(inside(value));
  if (oid !== ENCRYPTED_DATA) throw says.unsupported("a public key in place of a password");
  const [, algorithm, encrypted] = childrenOf(childrenOf(inside(value))[1]);
  return password.decrypt(algorithm, octetsOf(encrypted));
}

function partsIn(bag: Element): Part[] {
  const { oid, value } = identified(bag);
  const element = inside(value);
  if (element && oid === KEY_BAG) return [{ kind: "key", der: element.bytes }];
  if (element && oid === ENCRYPTED_KEY_BAG) return [{ kind: "encrypted key", element }];
  if (oid !== CERTIFICATE_BAG) return [];
  return [{ kind: "certificate", der: octetsOf(inside(identified(element).value)) }];
}
