export const MAX_CERTIFICATE_FILE_BYTES = 1024 * 1024;

/** In one file, and in the trust store. */
export const MAX_CERTIFICATES = 300;

export const EXPIRY_WARNING_DAYS = 30;

/** What Lockstep shows a certificate of its own for: its HTTPS port, or connections to hosts. */
export const CERTIFICATE_USES = ["console", "client"] as const;
export type CertificateUse = (typeof CERTIFICATE_USES)[number];

export const KEY_SIZES = [2048, 3072, 4096] as const;
