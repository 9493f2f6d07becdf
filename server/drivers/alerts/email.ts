import { MAIL_PORTS } from "@/server/domain/alerts/channels";
import { clipped, headlineOf, linesOf } from "@/server/domain/alerts/digest";
import { tlsOptions } from "@/server/drivers/tls";
import { openTcp, type Sender } from "./sender";

const SUBJECT_BYTES = 200;

export const sendEmail: Sender<"email"> = async (mail, digest, { trust, server, signal }) => {
  const { host, port, security, username, password, from, to } = mail;
  const target = { host, port: port ?? MAIL_PORTS[security] };
  // Loaded on first use, since many servers never send mail.
  const { createTransport } = await import("nodemailer");
  await createTransport({
    ...target,
    connection: await openTcp(target, signal),
    secure: security === "tls",
    requireTLS: security === "starttls",
    ignoreTLS: security === "none",
    tls: tlsOptions(target, trust),
    auth: username ? { user: username, pass: password } : undefined,
  }).sendMail({
    from: { name: "Lockstep", address: from },
    to: to.map((address) => ({ name: "", address })),
    subject: clipped(`[Lockstep ${digest.lead.severity}] ${headlineOf(digest)}`, SUBJECT_BYTES),
    text: [...linesOf(digest), "", `Sent by Lockstep on ${server}.`, ""].join("\n"),
    headers: { "Auto-Submitted": "auto-generated" },
  });
};
