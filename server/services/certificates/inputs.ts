import { z } from "zod";
import { CERTIFICATE_USES } from "@/server/domain/certificates/limits";

export const useInput = z.object({ use: z.enum(CERTIFICATE_USES) });

export const filePassword = z.string().max(1024).optional();

/** A fingerprint or the start of one, with or without colons, or a certificate's name. */
export const certificateName = z.string().trim().min(1).max(1000);

export interface CertificateFiles {
  files: Buffer[];
  password?: string | undefined;
}
