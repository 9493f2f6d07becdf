import { z } from "zod";
import { MAX_CERTIFICATES } from "@/server/domain/certificates/limits";
import { zosGuide } from "@/server/domain/zos/guide";
import { zosSetupInput } from "@/server/domain/zos/input";
import { certificateName, filePassword, useInput } from "@/server/services/certificates/inputs";
import * as own from "@/server/services/certificates/own";
import * as requests from "@/server/services/certificates/requests";
import * as store from "@/server/services/certificates/trust-store";
import { certificateWarnings } from "@/server/services/certificates/watch";
import { procedure, router } from "./base";
import { file } from "./files";

const { view, administer } = procedure;

/** A certificate, its signers and its key may each come as a file of its own. */
const files = z.object({ files: z.array(file).min(1).max(8), password: filePassword });
const oneCertificate = z.object({ certificate: certificateName });

export const certificatesRouter = router({
  warnings: view.query(({ ctx }) => certificateWarnings(ctx)),

  trusted: {
    list: view.query(({ ctx }) => store.listTrusted(ctx)),
    get: view.input(oneCertificate).query(({ ctx, input }) => store.getTrusted(ctx, input)),
    /** It changes nothing, and is a mutation only because a file needs a request body. */
    preview: administer
      .input(files)
      .mutation(({ ctx, input }) => store.previewCertificates(ctx, input)),
    import: administer
      .input(
        files.extend({ only: z.array(certificateName).min(1).max(MAX_CERTIFICATES).optional() }),
      )
      .mutation(({ ctx, input }) => store.trustCertificates(ctx, input)),
    remove: administer
      .input(oneCertificate)
      .mutation(({ ctx, input }) => store.distrustCertificate(ctx, input)),
  },

  own: {
    get: view.input(useInput).query(({ ctx, input }) => own.getOwnCertificate(ctx, input)),
    install: administer
      .input(files.extend(useInput.shape))
      .mutation(({ ctx, input }) => own.installCertificate(ctx, input)),
    remove: administer
      .input(useInput)
      .mutation(({ ctx, input }) => own.removeOwnCertificate(ctx, input)),
  },

  requests: {
    create: administer
      .input(requests.requestInput)
      .mutation(({ ctx, input }) => requests.makeRequest(ctx, input)),
    remove: administer
      .input(useInput)
      .mutation(({ ctx, input }) => requests.removeRequest(ctx, input)),
  },

  zosGuide: view.input(zosSetupInput).query(({ input }) => zosGuide(input, Date.now())),
});
