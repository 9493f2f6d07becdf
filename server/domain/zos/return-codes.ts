/**
 * What the return code in message EZD1286I or EZD1287I is likely to mean. These meanings have been
 * checked against neither IBM's message manuals nor a z/OS system.
 */
export const RETURN_CODES = (
  [
    [
      [6, 407],
      "The label is not on the ring, or the ring has no default certificate.",
      "Connect the host's certificate with DEFAULT.",
    ],
    [
      [7],
      "The ring has no usable certificate.",
      "List the ring, and check that each certificate has the status TRUST.",
    ],
    [[8, 414], "A certificate failed validation.", "Check that its whole chain is on the ring."],
    [
      [202],
      "The ring cannot be opened.",
      "Check its name and case, its owner, and the RDATALIB permit.",
    ],
    [[401], "A certificate has expired, or is not valid yet.", "Renew it, or check the clocks."],
    [[402], "There is no shared cipher.", "Use the policy's V3CipherSuites."],
    [[403, 5001], "Lockstep sent no client certificate.", "Install one."],
    [
      [406, 420],
      "Lockstep closed the connection, often because it does not trust the CA.",
      "Test the connection, and import the CA. A test itself may cause one of these.",
    ],
    [
      [410],
      "A TLS message was malformed, often because it was clear text.",
      "Check which program connects to the port.",
    ],
    [
      [412],
      "The protocol version or certificate type is not supported.",
      "Turn TLSv1.2 on in the policy.",
    ],
    [
      [417, 435],
      "The client certificate is self-signed, or its CA is not on the ring.",
      "Add that CA, and connect it to the ring.",
    ],
    [
      [428],
      "The private key is missing, or this user may not read it.",
      "The job's user should own the certificate.",
    ],
    [[431], "A certificate was revoked.", "Have a new one issued."],
    [[467], "The signature algorithm is not allowed.", "Add it to SignaturePairs."],
    [[5002], "SAFCheck found no user for the client certificate.", "Map it with RACDCERT MAP."],
    [
      [5003],
      "Clear text came where TLS was expected.",
      "Check which program connects to the port.",
    ],
    [[5004], "The handshake timed out.", "Check the network, and HandshakeTimeout."],
    [[5006], "The TLS environment did not start.", "Look up the code in the message before it."],
  ] as const
).map(([codes, cause, remedy]) => ({ codes: codes.join(", "), cause, remedy }));
