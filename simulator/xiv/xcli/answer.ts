import type { Reply } from "@/simulator/system";
import { commandNamed, isQuery } from "@/simulator/xiv/commands/all";
import type { Context } from "@/simulator/xiv/commands/command";
import { findTarget } from "@/simulator/xiv/commands/inventory";
import { areLinked } from "@/simulator/xiv/model";
import { refuse, Refusal } from "@/simulator/xiv/refusal";
import { noticeLinks } from "@/simulator/xiv/replication";
import { failure, success, undelivered } from "./reply";
import type { Request } from "./request";

/** Answers a request whose credentials, if it has any, are right. A command is a single step. */
export function answer(context: Context, request: Request, maxSteps?: number): Reply {
  const { xiv, array } = context;
  const { problem, options, remoteTarget } = request;
  try {
    if (problem) refuse("BAD_PARAMS", problem);
    if (options.user === undefined || options.password === undefined) {
      refuse("USER_OR_PASSWORD_WRONG_OR_MISSING", "The user name or password is missing");
    }
    if (maxSteps === 0) return success(request, undefined);
    if (remoteTarget === undefined) return carryOut(context, request);
    const partner = findTarget(context, remoteTarget);
    if (!partner) return undelivered(request, "TARGET_DOES_NOT_EXIST");
    if (!areLinked(xiv, array, partner)) return undelivered(request, "TARGET_IS_NOT_CONNECTED");
    return carryOut({ xiv, array: partner }, request);
  } catch (error) {
    if (error instanceof Refusal) return failure(request, error);
    throw error;
  }
}

function carryOut(context: Context, request: Request) {
  const command = commandNamed(request.command);
  if (command.warning && request.options["i-am-sure"] !== "yes") {
    refuse(command.warning, "The command needs confirmation");
  }
  noticeLinks(context.xiv);
  const reply = success(request, command.run(context, request.args));
  if (!isQuery(request.command)) context.xiv.world.interleave();
  return reply;
}
