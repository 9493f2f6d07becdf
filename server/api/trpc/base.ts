import { initTRPC } from "@trpc/server";
import { z, ZodError } from "zod";
import { holds, type Permission } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import { Refusal } from "@/server/domain/messages/message";
import { standbyMessages } from "@/server/domain/messages/standby";
import { recordRefusal } from "@/server/services/access/audit";
import { authenticate, type Caller } from "@/server/services/access/logins";
import type { ServiceContext, Services } from "@/server/services/context";
import { explainFault } from "@/server/services/operations/faults";
import { explain, plainInputErrors, toTrpcError } from "./errors";

export interface RequestContext {
  services: Services;
  caller: Caller & { isBrowser: boolean };
  /** Gives the browser a login's cookie or, with null, takes it away. */
  setLoginCookie: (token: string | null) => void;
}

z.config({ customError: plainInputErrors });

const t = initTRPC
  .context<RequestContext>()
  .meta<{ permission: Permission | "public" }>()
  .create({
    isDev: false,
    errorFormatter({ shape, error }) {
      const { refusal, fields } = explain(error);
      const data = { ...shape.data, messageId: refusal.id, fields };
      return { ...shape, message: refusal.message, data };
    },
  });

export const router = t.router;

const base = t.procedure.use(async ({ ctx, next }) => {
  const result = await next();
  if (result.ok) return result;
  const { cause } = result.error;
  const refusal = cause instanceof Refusal ? cause : explainFault(ctx.services, cause);
  if (refusal) throw toTrpcError(refusal);
  return result;
});

/** The mutations that store nothing, and those that make a standby the active server. */
const OPEN_ON_A_STANDBY =
  /^(auth\.(touch|signOut)$|servers\.|connectionTests\.|diagnostics\.|hosts\.test$)/;

/** By convention, input names its session as `session` or, in the sessions router, as `name`. */
const sessionNamed = z.object({ session: z.string(), name: z.string() }).partial().catch({});

/**
 * Turns away the wrong role before the input is looked at, and logs the refusals that never reach
 * a service. Which sessions an operator may touch is the service's to check.
 */
const needing = (needs: Permission) =>
  base.meta({ permission: needs }).use(async ({ ctx, type, path, getRawInput, next }) => {
    // A page refetches by itself, so its queries do not show that anyone is there.
    const active = type === "mutation" || !ctx.caller.isBrowser;
    const context: ServiceContext = await authenticate(ctx.services, ctx.caller, { active });
    const logRefusal = async (refusal: Refusal) => {
      const input = sessionNamed.parse(await getRawInput().catch(() => undefined));
      const session = input.session ?? (path.startsWith("sessions.") ? input.name : undefined);
      await recordRefusal(context, { needs, action: `The request ${path}`, session }, refusal);
      return refusal;
    };

    const { name, role } = context.actor;
    if (!holds(role, needs)) throw await logRefusal(accessMessages.roleTooLow(name, role));
    if (type === "mutation" && !OPEN_ON_A_STANDBY.test(path)) {
      if (!context.duty.isActive) throw await logRefusal(standbyMessages.readOnly());
      // The engine checks before each step of a command, and lets a freeze through.
      if (path !== "sessions.run") await context.pair?.parts.tenure.confirm();
    }
    const result = await next({ ctx: context });
    if (!result.ok && type === "mutation" && isBadInput(result.error)) {
      await logRefusal(explain(result.error).refusal);
    }
    return result;
  });

const isBadInput = (error: { code: string; cause?: unknown }) =>
  error.code === "BAD_REQUEST" && error.cause instanceof ZodError;

/**
 * Every procedure starts from the permission it needs. All but `public` get a ServiceContext:
 * `procedure.operate.input(schema).mutation(({ ctx, input }) => service(ctx, input))`.
 */
export const procedure = {
  public: base.meta({ permission: "public" }),
  view: needing("view"),
  operate: needing("operate"),
  administer: needing("administer"),
};
