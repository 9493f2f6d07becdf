import { describeActor, findActor, signOut } from "@/server/services/access/logins";
import {
  changeOwnPassword,
  changePasswordInput,
  signIn,
  signInInput,
} from "@/server/services/access/sign-in";
import { procedure, router } from "./base";

export const authRouter = router({
  /** For a browser: the token goes into a cookie that scripts cannot read. */
  signIn: procedure.public.input(signInInput).mutation(async ({ ctx, input }) => {
    const { token, context } = await signIn(ctx.services, input, ctx.caller.address);
    ctx.setLoginCookie(token);
    return { user: describeActor(context) };
  }),

  /** For a program, which then sends `Authorization: Bearer TOKEN`. */
  issueToken: procedure.public.input(signInInput).mutation(async ({ ctx, input }) => {
    const { token, context } = await signIn(ctx.services, input, ctx.caller.address);
    return { token, user: describeActor(context) };
  }),

  /** Null when nobody is signed in. */
  me: procedure.public.query(async ({ ctx: { services, caller } }) => {
    const actor = await findActor(services, caller);
    return actor ? describeActor({ ...services, actor }) : null;
  }),

  /** Says that someone is at the console. Like any mutation, it puts off the idle expiry. */
  touch: procedure.view.mutation(({ ctx }) => describeActor(ctx)),

  signOut: procedure.view.mutation(({ ctx }) => {
    ctx.setLoginCookie(null);
    return signOut(ctx);
  }),

  changePassword: procedure.view
    .input(changePasswordInput)
    .mutation(({ ctx, input }) => changeOwnPassword(ctx, input)),
});
